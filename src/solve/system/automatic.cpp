// The default for a system: damped Newton steps, then those of Levenberg and Marquardt, and then
// both again from other starts.
#include "solve/system/reduction.hpp"

namespace nadir::systems {
namespace {

/// Newton's method is given up when only this share of its step would help.
constexpr double least_damping = 1e-6;
/// Each attempt may take this many steps, and this many more for each unknown.
constexpr std::int64_t least_patience = 100, patience_per_unknown = 10;

/// A step is good if the Newton step after it, by the same Jacobian, is shorter. That test does not
/// depend on how the equations are scaled (Deuflhard, Newton Methods for Nonlinear Problems, 2004,
/// section 3.3).
StrideRule damped_newton() {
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

/// An attempt costs about n^3.
int starts_for(std::size_t n) { return n <= 12 ? 40 : n <= 100 ? 8 : 0; }

}  // namespace

Verdict automatic(ResidualRun& run) {
  const Vector& first = run.options.from;
  const std::int64_t patience =
      least_patience + patience_per_unknown * std::min<std::int64_t>(std::ssize(first), 20);
  for (int k = 0; k <= starts_for(first.size()); ++k) {
    const Vector x = k == 0 ? first : run.options.bounds.other_start(first, k);
    Verdict verdict = run.follow(damped_newton(), x, k == 0 ? "start" : "restart", patience);
    if (!verdict.ok() && verdict.status() != Status::not_finite)
      verdict = run.follow(marquardt_strides(k % 8 >= 4), x, "restart", patience);
    if (verdict.ok()) return verdict;
  }
  if (std::isinf(run.best.size()))
    return {Status::not_finite,
            "some residual has no finite value at any start tried; give --from"};
  const Verdict last =
      run.follow(marquardt_strides(false), Vector(run.best.x), "restart", patience);
  if (last.ok()) return last;
  return {Status::stalled, run.best.values.size() > first.size()
                               ? "the equations do not agree, so this least-squares point is no "
                                 "answer; --ftol sets a residual that will do"
                               : "no start led to a solution, and this point has only the least "
                                 "residuals found; there may be none, or try another --from"};
}

}  // namespace nadir::systems
