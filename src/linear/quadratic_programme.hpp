#pragma once

#include <optional>

#include "linear/matrix.hpp"

namespace nadir {

/// value + normal . d is 0, or for an inequality 0 or more.
struct LinearConstraint {
  Vector normal;
  double value;
  bool is_equality;
};

struct QuadraticSolution {
  Vector step;
  Vector multipliers;                ///< For each constraint.
  std::vector<std::size_t> working;  ///< Constraints that hold with equality, and are independent.
};

/// Minimises gradient . d + d . d / 2. Nothing if the constraints conflict.
std::optional<QuadraticSolution> nearest_step(const Vector& gradient,
                                              const std::vector<LinearConstraint>& constraints);

/// The same with d' H d / 2, where T' H T is the identity.
std::optional<QuadraticSolution> lowest_step(const Vector& gradient, const Matrix& t,
                                             std::vector<LinearConstraint> constraints);

}  // namespace nadir
