#pragma once

#include "solve/roots/equation.hpp"

namespace nadir {

/// (3 - sqrt 5)/2.
inline constexpr double golden_fraction = 0.3819660112501051;

/// The parabola through three points, in any order.
template <class N>
class ParabolaOf {
 public:
  ParabolaOf(PointOf<N> a, PointOf<N> b, PointOf<N> c)
      : unit_(abs(c.x - a.x)),
        middle_(halfway(a.x, b.x)),
        slope_((b.y - a.y) / ((b.x - a.x) / unit_)),
        bend_(((c.y - b.y) / ((c.x - b.x) / unit_) - slope_) / ((c.x - a.x) / unit_)) {}

  [[nodiscard]] N vertex() const { return middle_ - unit_ * (slope_ / bend_ / 2); }
  [[nodiscard]] bool opens_upward() const { return bend_ > 0; }

 private:
  N unit_;  ///< Lengths are in this unit, so that no size of x overflows a quotient.
  N middle_, slope_, bend_;
};

/// A point with its slope.
template <class N>
struct TangentOf {
  N x, f, slope;
};

using Parabola = ParabolaOf<double>;
using Tangent = TangentOf<double>;

/// The local minimum of the cubic through two tangents, or NaN if it has none.
template <class N = double>
N cubic_minimum(TangentOf<N> a, TangentOf<N> b) {
  const N theta = a.slope + b.slope - 3 * (b.f - a.f) / (b.x - a.x);
  const N unit = max(abs(theta), max(abs(a.slope), abs(b.slope)));
  const N root =
      sign_of(b.x - a.x) * unit * sqrt(square(theta / unit) - (a.slope / unit) * (b.slope / unit));
  return a.x + (b.x - a.x) * ((root - a.slope + theta) / (2 * root - a.slope + b.slope));
}

/// The vertex of the parabola through a tangent and a value.
template <class N = double>
N quadratic_minimum(TangentOf<N> a, PointOf<N> b) {
  const N run = b.x - a.x;
  return a.x + run * (a.slope / (a.slope - (b.y - a.f) / run) / 2);
}

}  // namespace nadir
