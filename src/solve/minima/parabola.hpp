#pragma once

#include "solve/roots/equation.hpp"

namespace nadir {

/// (3 - sqrt 5)/2.
inline constexpr double golden_fraction = 0.3819660112501051;

/// The parabola through three points, in any order.
class Parabola {
 public:
  Parabola(Point a, Point b, Point c)
      : unit_(std::abs(c.x - a.x)),
        middle_(halfway(a.x, b.x)),
        slope_((b.y - a.y) / ((b.x - a.x) / unit_)),
        bend_(((c.y - b.y) / ((c.x - b.x) / unit_) - slope_) / ((c.x - a.x) / unit_)) {}

  [[nodiscard]] double vertex() const { return middle_ - unit_ * (slope_ / bend_ / 2); }
  [[nodiscard]] bool opens_upward() const { return bend_ > 0; }

 private:
  double unit_;  ///< Lengths are in this unit, so that no size of x overflows a quotient.
  double middle_, slope_, bend_;
};

/// A point with its slope.
struct Tangent {
  double x, f, slope;
};

/// The local minimum of the cubic through two tangents, or NaN if it has none.
inline double cubic_minimum(Tangent a, Tangent b) {
  const double theta = a.slope + b.slope - 3 * (b.f - a.f) / (b.x - a.x);
  const double unit = std::max({std::abs(theta), std::abs(a.slope), std::abs(b.slope)});
  const double root = sign_of(b.x - a.x) * unit *
                      std::sqrt(square(theta / unit) - (a.slope / unit) * (b.slope / unit));
  return a.x + (b.x - a.x) * ((root - a.slope + theta) / (2 * root - a.slope + b.slope));
}

/// The vertex of the parabola through a tangent and a value.
inline double quadratic_minimum(Tangent a, Point b) {
  const double run = b.x - a.x;
  return a.x + run * (a.slope / (a.slope - (b.y - a.f) / run) / 2);
}

}  // namespace nadir
