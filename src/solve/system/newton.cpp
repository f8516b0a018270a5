// Newton's method for a system, and that of Gauss and Newton for a fit. A line search works on half
// the sum of squares, as in Dennis and Schnabel, Numerical Methods for Unconstrained Optimization
// and Nonlinear Equations (1983), section 6.5.
#include "solve/line/line.hpp"
#include "solve/line/search.hpp"
#include "solve/system/reduction.hpp"

namespace nadir {

StrideRule newton_strides() {
  return [steps = std::int64_t{0}](ResidualField& residuals,
                                   const Iterate& here) mutable -> std::optional<Stride> {
    const auto [values, jacobian] = residuals.linear(here);
    if (!all_finite(jacobian.entries)) return std::nullopt;
    const Vector direction = NewtonSolver(jacobian, jacobian.rows == jacobian.columns).step(values);
    LineOptions options = residuals.options.line;
    if (options.search == nullptr)
      return Stride{residuals.at(moved(here.x, 1, direction)), 1, "newton"};

    const Position from{here.x, square(here.size()) / 2, jacobian.transposed() * values};
    if (!(dot(from.gradient, direction) < 0)) return std::nullopt;
    Line line(residuals.field, from, direction, options,
              {options.step.value_or(1), options.mu2.value_or(usual_mu2), steps++}, nullptr);
    const double step = search_within_bounds(*options.search, line, options).trial.x;
    return Stride{residuals.at(line.point(step)), step, "newton"};
  };
}

StrideRule damped_newton_strides() {
  // The method is given up when only this share of its step would help.
  static constexpr double least_damping = 1e-6;
  return [damping = 1.0](ResidualField& residuals,
                         const Iterate& here) mutable -> std::optional<Stride> {
    auto [values, jacobian] = residuals.linear(here);
    if (!all_finite(jacobian.entries)) return std::nullopt;
    const Vector scales = residuals.field.scales(here.x);
    jacobian.scale_columns(scales);
    const NewtonSolver solver(std::move(jacobian), true);
    const Vector direction = solver.step(values);
    for (damping = std::min(1.0, 4 * damping); damping > least_damping && length(direction) > 0;
         damping /= 2) {
      Iterate next = residuals.at(moved(here.x, damping, products(direction, scales)));
      if (std::isfinite(next.size()) &&
          length(solver.step(next.values)) <= (1 - damping / 4) * length(direction))
        return Stride{std::move(next), damping, "newton"};
      if (largest_component(direction) < sqrt_eps) break;
    }
    return std::nullopt;
  };
}

namespace systems {
Verdict newton(ResidualRun& run) { return run.follow(newton_strides()); }
}  // namespace systems

}  // namespace nadir
