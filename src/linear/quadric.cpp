#include "linear/quadric.hpp"

#include "linear/symmetric.hpp"

namespace nadir {
namespace {

/// The least shift, over `low`, for which `is_inside`. Shifts span many magnitudes.
template <class IsInside>
double least_shift(double low, double enough, IsInside is_inside) {
  constexpr int halvings = 14;  // of its logarithm, which leaves a few parts in a thousand
  Range excess{enough * eps, enough};
  if (is_inside(low + excess.lo)) return low + excess.lo;
  for (int i = 0; i < halvings; ++i) {
    const double middle = std::sqrt(excess.lo) * std::sqrt(excess.hi);
    (is_inside(low + middle) ? excess.hi : excess.lo) = middle;
  }
  return low + excess.hi;
}

/// Asks only for so much of each broken constraint that a step well inside the ball can give it, as
/// Byrd and Omojokun do (Nocedal and Wright, Numerical Optimization, 2006, section 18.5).
void relax(std::vector<LinearConstraint>& constraints, std::size_t n) {
  constexpr double share_of_ball = 0.8;
  constexpr int most_halvings = 20;
  for (int halvings = 0; halvings <= most_halvings; ++halvings) {
    const std::optional<QuadraticSolution> nearest = nearest_step(Vector(n), constraints);
    if (nearest && length(nearest->step) <= 1.01 * share_of_ball) return;
    const double factor = halvings == most_halvings ? 0
                          : nearest                 ? share_of_ball / length(nearest->step)
                                                    : 0.5;
    for (LinearConstraint& one : constraints)
      one.value *= one.is_equality || one.value < 0 ? factor : 1;
  }
}

/// The lowest point with the working constraints as equations, where f may curve down across them.
Vector lowest_on_face(const Quadric& f, const std::vector<LinearConstraint>& constraints,
                      const QuadraticSolution& convex) {
  std::vector<Vector> normals;
  for (const std::size_t i : convex.working)
    normals.push_back(scaled(1 / length(constraints[i].normal), constraints[i].normal));
  const std::size_t n = f.gradient.size();
  if (normals.size() >= n) return convex.step;
  Matrix along = null_space(Matrix::of_rows(normals, n));
  const Vector across = moved(convex.step, -1, along * (along.transposed() * convex.step));
  along.entries = scaled(std::sqrt(std::max(0.0, 1 - dot(across, across))), along.entries);
  const Vector aim = moved(across, 1, along * lowest_in_ball(f.seen_from(across, along)));
  double share = 1;
  for (std::size_t i = 0; i < constraints.size(); ++i) {
    const double from = constraints[i].value + dot(constraints[i].normal, convex.step);
    const double to = constraints[i].value + dot(constraints[i].normal, aim);
    if (std::ranges::count(convex.working, i) == 0 && to < std::min(from, 0.0))
      share = std::min(share, std::max(from, 0.0) / (from - to));
  }
  const Vector step = moved(scaled(1 - share, convex.step), share, aim);
  return f.change(step) < f.change(convex.step) ? step : convex.step;
}

}  // namespace

Quadric Quadric::seen_from(const Vector& origin, const Matrix& t) const {
  return {at(origin), t.transposed() * moved(gradient, 1, hessian * origin),
          transformed(hessian, t)};
}

Vector lowest_in_ball(const Quadric& f) {
  const std::vector<Axis> axes = eigen_axes(f.hessian);
  const auto step_for = [&](double shift) {
    Vector step(f.gradient.size());
    for (const Axis& axis : axes) {
      const double slope = dot(f.gradient, axis.direction);
      if (slope != 0) step = moved(step, -slope / (axis.curvature + shift), axis.direction);
    }
    return step;
  };
  if (axes.empty()) return step_for(0);
  const Axis& softest = axes.front();
  if (softest.curvature > 0 && length(step_for(0)) <= 1) return step_for(0);
  Vector step = step_for(least_shift(std::max(0.0, -softest.curvature), length(f.gradient),
                                     [&](double shift) { return length(step_for(shift)) <= 1; }));
  if (!all_finite(step)) step = step_for(length(f.gradient) + 2 * std::abs(softest.curvature));
  if (softest.curvature >= 0) return step;
  // At a saddle no shift fills the ball, and the rest of the way is down the softest axis.
  const double ahead = dot(step, softest.direction);
  const double room = std::sqrt(square(ahead) + std::max(0.0, 1 - dot(step, step)));
  return moved(step, std::copysign(room, ahead) - ahead, softest.direction);
}

QuadraticSolution lowest_in_ball(const Quadric& f, std::vector<LinearConstraint> constraints) {
  const std::size_t n = f.gradient.size();
  QuadraticSolution best{lowest_in_ball(f), Vector(constraints.size()), {}};
  const auto holds = [&](const LinearConstraint& one) {
    return !one.is_equality && one.value + dot(one.normal, best.step) >= 0;
  };
  if (std::ranges::all_of(constraints, holds)) return best;
  relax(constraints, n);
  best.step = Vector(n);
  const Vector curvatures = eigenvalues(f.hessian);
  // With this shift the step is little longer than the shortest that meets the constraints.
  const double enough =
      std::max(1e3 * (length(f.gradient) + largest_component(curvatures)), smallest_normal / eps);
  const auto solve = [&](double shift) {
    const Matrix factor = inverse_factor(moved(f.hessian, 1, Matrix::diagonal(n, shift)));
    return factor.empty() ? std::nullopt : lowest_step(f.gradient, factor, constraints);
  };
  // The dual method loses the constraints' digits to a free step that is far longer than the ball.
  const double low = std::max(0.0, -curvatures[0]) + sqrt_eps * length(f.gradient);
  const double shift = least_shift(low, enough, [&](double tried) {
    const std::optional<QuadraticSolution> found = solve(tried);
    return found && length(found->step) <= 1;
  });
  best = solve(shift).value_or(best);
  best.step = lowest_on_face(f, constraints, best);
  std::vector<Vector> normals;
  for (const std::size_t i : best.working) normals.push_back(constraints[i].normal);
  if (normals.empty() || length(best.step) > 0.9) return best;
  // The shift has no part in the multipliers of a step that the ball does not hold.
  Matrix rows = Matrix::of_rows(normals, n);
  const Vector balance = row_balance(rows);
  rows.scale_rows(balance);
  const Vector own =
      LeastSquares(rows.transposed()).solve(moved(f.gradient, 1, f.hessian * best.step));
  best.multipliers = with_components(best.multipliers, best.working, products(own, balance));
  return best;
}

}  // namespace nadir
