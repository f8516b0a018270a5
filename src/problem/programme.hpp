// A minimum under constraints.
#pragma once

#include "linear/quadratic_programme.hpp"
#include "problem/expression.hpp"

namespace nadir {

/// The first-order model at a point, in units of the scales.
struct Linearisation {
  Vector gradient;
  std::vector<LinearConstraint> constraints;

  [[nodiscard]] bool is_finite() const;
  /// A row for each of these constraints.
  [[nodiscard]] Matrix normals(std::span<const std::size_t> which) const;
};

/// Nothing here is counted.
struct Programme {
  Programme(Function& f, const Relations& own, const SolveOptions& options);

  [[nodiscard]] Vector values(const Vector& x) const;
  [[nodiscard]] Linearisation linearise(const Vector& x, const Vector& values,
                                        const Vector& scales) const;
  /// Of the Lagrangian, f less each multiplier times its constraint, in units of the scales.
  [[nodiscard]] Matrix hessian(const Vector& x, const Vector& multipliers,
                               const Vector& scales) const;

  Expression objective;   ///< As it is minimised.
  Relations constraints;  ///< The user's, and then one for each finite bound.
  std::size_t given;      ///< How many are the user's.
};

}  // namespace nadir
