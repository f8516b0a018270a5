#pragma once

#include "probe/survey.hpp"
#include "problem/box.hpp"
#include "problem/enclosures.hpp"

namespace nadir {

/// The derivatives of a formula at a point. They are empty where it is not smooth.
struct Quadratic {
  Vector x;
  Vector gradient = {};
  Matrix hessian = {};
  /// Set where doubles could not hold the Hessian. Both are then multiples of this.
  std::optional<Interval> unit = {};
};

/// A formula around `at.x`, in high precision.
Surface surface_of(const Enclosures& f, const Quadratic& at, const Vector& scales);

/// A survey starts too far out to see a slope that soon meets a crease. This is a nearer point,
/// along one variable, that is lower by more than `noise` and by a real share of how f varies
/// there.
std::optional<Vector> lower_close_by(const Surface& surface, double noise);

/// For an `x` where f has no Hessian: a point lower by more than `noise`, along the valleys of a
/// smooth piece beside it.
std::optional<Vector> lower_along_valleys(const Enclosures& f, const Vector& x,
                                          const Vector& scales, double noise);

}  // namespace nadir
