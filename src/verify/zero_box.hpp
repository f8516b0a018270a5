// Krawczyk's test for n equations in n unknowns.
#pragma once

#include <functional>

#include "linear/matrix.hpp"
#include "verify/quadratic.hpp"

namespace nadir {

/// K(X) = x - C F(x) + (I - C J(X)) (X - x), where C is about the inverse of J. Every zero of F in
/// X lies in K(X), and if K(X) is in the interior of X then X has exactly one.
class Krawczyk {
 public:
  /// The Jacobian over X, by columns.
  Krawczyk(const Box& jacobian, std::size_t n);

  [[nodiscard]] bool exists() const { return all_finite(contraction_.entries); }
  /// True if no Jacobian over X is singular, so that X has at most one zero.
  [[nodiscard]] bool is_contraction() const;
  /// K(X) - x, for an X that lies within `radii` of x. The values are F(x).
  [[nodiscard]] Box offsets(const Box& values, const Vector& radii) const;

 private:
  Matrix inverse_, sizes_;
  Matrix contraction_;  ///< Bounds |I - C J|.
};

/// Empty if F is not smooth over the box.
using JacobianOver = std::function<Box(const Box&)>;

struct ZeroBox {
  Box box;
  double bound;   ///< On the distance from x, in the first `shown` unknowns.
  bool is_alone;  ///< Within that distance.
};

/// If a zero lies close to `x`, where F has these values.
std::optional<ZeroBox> enclose_zero(const Vector& x, const Box& values,
                                    const JacobianOver& jacobian, std::size_t shown);

/// The greatest distance from `x` to a point of the box, in any variable of `x`.
double distance_to(const Box& box, std::span<const double> x);

/// Outward, and keeping the sign.
FastInterval as_fast(const Interval& y);
inline FastInterval as_fast(FastInterval y) { return y; }

}  // namespace nadir
