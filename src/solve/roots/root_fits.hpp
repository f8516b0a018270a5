// Estimates of a root from a few points, each with a measure of its own error.
#pragma once

#include <span>

#include "solve/roots/equation.hpp"

namespace nadir::roots {

inline constexpr std::size_t most_fit_points = 5;

struct Estimate {
  double x = not_a_number;
  double error = infinity;  ///< How far it is from the estimate that other points give.
  const char* step = "";
};

/// The rational or polynomial fit, of any order, that the order below agrees with best.
/// The points come best first, with distinct values.
Estimate fit_smooth(std::span<const Point> points, Range bracket);

/// The zero of c |x - r|^m with the sign of x - r: a multiple root, or any root seen from afar.
Estimate fit_power(std::span<const Point> points, Range bracket);

}  // namespace nadir::roots
