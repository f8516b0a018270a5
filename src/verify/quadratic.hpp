// The gradient and the Hessian of a formula, enclosed, and Newton's method on them.
#pragma once

#include "problem/enclosures.hpp"
#include "problem/field.hpp"

namespace nadir {

using Box = std::vector<FastInterval>;

Box box_around(const Vector& x, const Vector& radii);
Vector middles(const Box& box);

/// The derivatives at a point where f is smooth, as multiples of `unit`.
struct Quadratic {
  Vector x;
  Box gradient, hessian;
  /// Set where doubles could not hold the Hessian, which then came from MPFI.
  std::optional<Interval> unit = {};

  /// Nothing where f is not smooth. The first is cheap, and the second free of rounding error.
  static std::optional<Quadratic> fast(const Enclosures& f, const Vector& x);
  static std::optional<Quadratic> precise(const Enclosures& f, const Vector& x);

  /// The Hessian over a box, in the same unit; empty if f is not smooth there.
  [[nodiscard]] Box hessian_over(const Enclosures& f, const Box& box) const;
  /// In the same unit, with the sign kept if the size is lost.
  [[nodiscard]] FastInterval scaled(const Interval& y) const;
};

enum class Seeking { minimum, stationary_point };

struct Refinement {
  Quadratic at;  ///< The last iterate.
  bool has_converged;
};

/// Newton's method from `start`, within `reach` of it in each variable. For a minimum it moves only
/// along the directions that curve up.
Refinement refine(const Enclosures& f, Quadratic start, const Vector& reach, Seeking seeking);

}  // namespace nadir
