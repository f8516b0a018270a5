// Derivatives from values. Each step balances truncation against rounding error
// (Gill, Murray and Wright, Practical Optimization, 1981, section 8.6).
#pragma once

#include <functional>

#include "base/real.hpp"
#include "problem/options.hpp"

namespace nadir {

struct Slope {
  double value;
  double bend = not_a_number;  ///< f'' from the same values, where they give it.
};

/// How far a variable must move to change f by f's own size. In 10000x - log x that is far less
/// than 1, and a step sized for 1 would spoil the fourth digit of the minimum.
class OwnScale {
 public:
  void learn(double f, double bend) {
    // The largest f so far stands for the terms that may cancel in it.
    size_ = std::fmax(size_, std::abs(f));
    const double length = std::sqrt(size_ / std::abs(bend));
    length_ = length > 0 ? length : infinity;
  }
  [[nodiscard]] double of(double typical) const { return std::min(typical, length_); }

 private:
  double size_ = 0, length_ = infinity;
};

/// Differences of `f` at `x` that stay inside `domain`, and go one-sided where f is undefined.
struct Differences {
  std::function<double(double)> f;
  double x, fx;
  double scale;  ///< The distance over which f is taken to change.
  Range domain;
  Derivatives scheme;
  double precision = eps;  ///< The relative error of a value.

  [[nodiscard]] Slope first() const;
  [[nodiscard]] double second() const;
};

/// |x|, but not less than `typical`, since x may only be passing through zero, and not more than
/// the domain is wide.
double difference_scale(double x, double typical, Range domain);

/// A size that x is likely to have: that of the start, or 1.
inline double typical_size(double start) { return start == 0 ? 1 : std::min(1.0, std::abs(start)); }

}  // namespace nadir
