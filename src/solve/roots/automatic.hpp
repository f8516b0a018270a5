#pragma once

#include "solve/roots/bracket.hpp"

namespace nadir::roots {

/// The default method's steps. It needs at most twice the evaluations of bisection plus four, and
/// at most 200.
void narrow_fastest(Bracket& bracket);

/// Repeats the search without rounding error, where that error has hidden the solution.
/// Nothing if the formula has no such change of sign.
std::optional<Ending> narrow_precisely(const Equation& equation, double x, double blur);

}  // namespace nadir::roots
