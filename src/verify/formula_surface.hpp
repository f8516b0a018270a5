#pragma once

#include "verify/quadratic.hpp"
#include "verify/survey.hpp"

namespace nadir {

/// A formula around `at.x`, in high precision. Without derivatives, `at` may have none.
Surface surface_of(const Enclosures& f, const Quadratic& at, const Vector& scales);

}  // namespace nadir
