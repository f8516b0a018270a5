// The box that several variables must keep to, and places in it to start from.
#pragma once

#include <span>
#include <vector>

#include "linear/vector.hpp"

namespace nadir {

/// A range for each variable, or none at all.
class Bounds {
 public:
  Bounds() = default;
  explicit Bounds(std::vector<Range> ranges);

  [[nodiscard]] bool exist() const { return !ranges_.empty(); }
  [[nodiscard]] Range of(std::size_t i) const { return exist() ? ranges_[i] : whole_line; }
  /// The length by which a step in variable `i` is measured, at `x`.
  [[nodiscard]] double scale_at(std::size_t i, double x) const {
    return std::min(width(of(i)), std::max(std::abs(x), 1.0));
  }
  [[nodiscard]] bool exclude(std::span<const double> x) const;
  [[nodiscard]] Vector nearest(Vector x) const;
  /// True if variable `i` is at a bound, and `push` does not take it inward.
  [[nodiscard]] bool hold(const Vector& x, std::size_t i, double push) const {
    return (x[i] <= of(i).lo && !(push > 0)) || (x[i] >= of(i).hi && !(push < 0));
  }
  [[nodiscard]] bool touch(const Vector& x) const;
  /// The t for which x + t * direction is inside.
  [[nodiscard]] Range steps_along(const Vector& x, const Vector& direction) const;
  /// x + t * direction, brought inside. A step that just reaches a bound lands exactly on it.
  [[nodiscard]] Vector project(const Vector& x, double t, const Vector& direction) const;

  /// For variable `i` of `n`, if the user gave none. No two are equal, since a symmetric problem
  /// is often singular where they are.
  [[nodiscard]] double default_start(std::size_t i, std::size_t n) const;
  /// The k-th of an endless series of starts, the same on every run: in turn around `first`, near
  /// the origin, and of any size.
  [[nodiscard]] Vector other_start(const Vector& first, int k) const;

 private:
  std::vector<Range> ranges_;
};

}  // namespace nadir
