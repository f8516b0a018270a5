// How near to a solution is near enough, in one variable and in several.
#pragma once

#include "base/real.hpp"

namespace nadir::nearness {

/// An error this small beside x is all digits: the fast interval seldom shows less.
inline constexpr double all_digits = 64 * eps;

/// For a long sum, a bound this small beside the scale of x is not worth high precision to improve.
inline constexpr double enough_digits = 1e-9;

/// A method is held back by rounding if f at its x is within this many widths of the fast
/// enclosure from f at the solution. Dichotomous search, whose probes are a hundredth of its
/// interval apart, needs the most.
inline constexpr double rounding_widths = 64;

/// The share of the scale of x within which a solution counts as the one that a method was
/// heading for. Rounding blurs the expanded (x - 1)^9 over 0.03.
inline constexpr double same_solution = 1.0 / 16;

/// A slope by central differences spans this share of the scale of x, and so blurs a kink over it.
inline constexpr double difference_step = 2e-5;

}  // namespace nadir::nearness
