#pragma once

#include "solve/roots/fastest.hpp"

namespace nadir::roots {

/// Repeats the search without rounding error, where that error has hidden the solution.
/// Nothing if the formula has no such change of sign.
std::optional<Ending> narrow_precisely(const Equation& equation, double x, double blur);

}  // namespace nadir::roots
