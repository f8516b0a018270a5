#pragma once

#include "verify/quadratic.hpp"

namespace nadir {

/// A box that holds a minimum of f, and no other stationary point, if one lies close to `at.x`.
std::optional<Box> enclose_minimum(const Enclosures& f, const Quadratic& at);

/// True if the Hessian is positive definite all over the box, which then has at most one minimum.
bool is_convex_over(const Enclosures& f, const Quadratic& at, const Box& box);

}  // namespace nadir
