// The driver of the methods that minimise along one direction after another, from values alone.
#pragma once

#include "solve/descent/descent.hpp"

namespace nadir::descents {

/// Moves to the minimum along a direction, in either sense, and adds a row. Gives the step.
double minimise_along(Descent& descent, const Vector& direction, std::string_view kind);

/// The direction of variable `i`.
Vector axis(std::size_t i, std::size_t n);

/// Repeats a round of such searches until the verifier confirms a minimum, or they gain nothing.
Verdict follow_rounds(Descent& descent, const std::function<void()>& round);

}  // namespace nadir::descents
