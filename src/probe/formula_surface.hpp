#pragma once

#include "probe/survey.hpp"
#include "verify/quadratic.hpp"

namespace nadir {

/// A formula around `at.x`, in high precision. Without derivatives, `at` may have none.
Surface surface_of(const Enclosures& f, const Quadratic& at, const Vector& scales);

/// For an `x` where f has no Hessian: a point lower by more than `noise`, along the valleys of a
/// smooth piece beside it.
std::optional<Vector> lower_along_valleys(const Enclosures& f, const Vector& x,
                                          const Vector& scales, double noise);

}  // namespace nadir
