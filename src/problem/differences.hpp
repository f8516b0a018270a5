// Derivatives from values. Each step balances truncation against rounding error
// (Gill, Murray and Wright, Practical Optimization, 1981, section 8.6).
#pragma once

#include <functional>

#include "base/real.hpp"
#include "problem/options.hpp"

namespace nadir {

/// Differences of `f` at `x` that stay inside `domain`, and go one-sided where f is undefined.
struct Differences {
  std::function<double(double)> f;
  double x, fx;
  double scale;  ///< The distance over which f is taken to change.
  Range domain;
  Derivatives scheme;
  double precision = eps;  ///< The relative error of a value.

  [[nodiscard]] double first() const;
  [[nodiscard]] double second() const;
};

/// |x|, but not less than `typical`, since x may only be passing through zero, and not more than
/// the domain is wide.
double difference_scale(double x, double typical, Range domain);

/// A size that x is likely to have: that of the start, or 1.
inline double typical_size(double start) { return start == 0 ? 1 : std::min(1.0, std::abs(start)); }

}  // namespace nadir
