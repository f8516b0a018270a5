// A quadratic function, and the lowest point of one within a ball.
#pragma once

#include "linear/quadratic_programme.hpp"

namespace nadir {

/// value + gradient . s + s' hessian s / 2.
struct Quadric {
  double value;
  Vector gradient;
  Matrix hessian;

  [[nodiscard]] double change(const Vector& s) const {
    return dot(s, moved(gradient, 0.5, hessian * s));
  }
  [[nodiscard]] double at(const Vector& s) const { return value + change(s); }
  /// As a function of u, where s = origin + t u.
  [[nodiscard]] Quadric seen_from(const Vector& origin, const Matrix& t) const;
};

/// Within a length of 1, whatever the signs of the curvatures (Moré and Sorensen, 1983).
Vector lowest_in_ball(const Quadric& f);

/// The same under linear constraints, with their multipliers. Those that cannot be met within the
/// ball are approached.
QuadraticSolution lowest_in_ball(const Quadric& f, std::vector<LinearConstraint> constraints);

}  // namespace nadir
