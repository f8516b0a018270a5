#include "solve/fit/projection.hpp"

namespace nadir {
namespace {

/// A parameter may be of any size, so none has a least scale.
SolveOptions without_scales(SolveOptions options) {
  std::ranges::fill(options.from, smallest_normal);
  return options;
}

}  // namespace

Projection::Projection(const FitProblem& problem, const DataTable& data, const Bounds& bounds)
    : rows_(problem, data) {
  std::vector<bool> is_unbounded;
  for (std::size_t j = 0; j < problem.residual.variable_count; ++j)
    is_unbounded.push_back(std::isinf(bounds.of(j).lo) && std::isinf(bounds.of(j).hi));
  linear_ = linear_variables(problem.residual, is_unbounded);
  std::ranges::set_difference(first_places(is_unbounded.size()), linear_,
                              std::back_inserter(nonlinear_));
}

Vector Projection::values(const Vector& x) {
  completed_ = with_components(x, linear_, Vector(linear_.size()));
  const auto [residuals, jacobian] = as_linear(rows_.factor(completed_, linear_));
  if (linear_.empty() || !all_finite(residuals) || !all_finite(jacobian.entries))
    return {all_finite(jacobian.entries) ? length(residuals) : not_a_number};
  const Vector best = NewtonSolver(jacobian, false).step(residuals);
  completed_ = with_components(completed_, linear_, best);
  // Terms that cancel leave their rounding errors, which could pass for a better fit.
  double terms = 0;
  for (std::size_t j = 0; j < best.size(); ++j)
    terms += std::abs(best[j]) * length(jacobian.column(j));
  return {length(moved(residuals, 1, jacobian * best)) + 8 * eps * terms};
}

Vector Projection::completed(const Vector& x) {
  at(x);
  return completed_;
}

Residuals::Linear Projection::linear(const Vector& x) {
  std::vector<std::size_t> places = linear_;
  places.insert(places.end(), nonlinear_.begin(), nonlinear_.end());
  const Matrix factor = rows_.factor(completed(x), places);
  const std::size_t skipped = linear_.size();
  Linear model{{}, Matrix(factor.rows - skipped, x.size())};
  for (std::size_t i = skipped; i < factor.rows; ++i) {
    model.values.push_back(factor(i, places.size()));
    for (std::size_t j = skipped; j < places.size(); ++j)
      model.jacobian(i - skipped, places[j]) = factor(i, j);
  }
  return model;
}

ProjectedDescent::ProjectedDescent(const FitProblem& problem, const DataTable& data, Meter& meter,
                                   const SolveOptions& options)
    : options_(without_scales(options)),
      projection_(problem, data, options.bounds),
      field_(meter, options_),
      residuals_(projection_, field_, options_) {}

Iterate ProjectedDescent::at(const Vector& x) {
  Iterate point = residuals_.at(x);
  point.x = projection_.completed(point.x);
  return point;
}

double ProjectedDescent::stiffness(const Iterate& point) {
  Matrix jacobian = residuals_.linear(residuals_.at(point.x)).jacobian;
  jacobian.scale_columns(point.x);
  return length(jacobian.entries);
}

Iterate ProjectedDescent::descend(Iterate from, int most_steps, double least_gain,
                                  const std::function<void(const Stride&)>& show) {
  const StrideRule rule = marquardt_strides(false);
  for (int steps = 0; steps < most_steps && std::isfinite(from.size()) && !nonlinear().empty();
       ++steps) {
    std::optional<Stride> stride = rule(residuals_, from);
    if (!stride) break;
    stride->to.x = projection_.completed(stride->to.x);
    stride->kind = "projected";
    if (show) show(*stride);
    const double before = std::exchange(from, std::move(stride->to)).size();
    if (from.size() > (1 - least_gain) * before) break;
  }
  return from;
}

Iterate ProjectedDescent::settle(Iterate from, int most_steps) {
  constexpr double least_gain = 1e-7;
  return descend(std::move(from), most_steps, least_gain);
}

bool fits_as_well(double size, double best, const FitProblem& problem) {
  // Shares of the residuals, and of the observations.
  constexpr double same_fit = 1e-5, exact_fit = 1e-12;
  return size <= (1 + same_fit) * best + exact_fit * problem.observed_length;
}

}  // namespace nadir
