#pragma once

#include "verify/quadratic.hpp"

namespace nadir {

/// A box that holds a minimum of f, and no other stationary point, if one lies close to `at.x`.
std::optional<Box> enclose_minimum(const Enclosures& f, const Quadratic& at);

/// True if the Hessian is positive definite all over the box, which then has at most one minimum.
bool is_convex_over(const Enclosures& f, const Quadratic& at, const Box& box);

/// A sum of n products in doubles is within n eps of the sum of their sizes (Higham, Accuracy and
/// Stability of Numerical Algorithms, 2002, section 3.5).
double rounding_in_products(std::size_t n);
/// For each interval, a bound on its distance from its middle, and on the rounding of that middle
/// in a product.
Vector doubts(const Box& box, double rounding);

}  // namespace nadir
