#include "linear/symmetric.hpp"
#include "probe/patch.hpp"
#include "verify/by_runs.hpp"
#include "verify/judge.hpp"

namespace nadir {

RunsEnding check_solution_by_runs(Experiment& experiment, const Chart& chart,
                                  const Observation& at) {
  using runs::good_fit, runs::longest_arm, runs::margin;
  constexpr double wider = 30;
  const std::size_t n = chart.size();
  const Vector tolerances = chart.tolerances(at.x);
  const Vector residuals(at.values.begin() + 1, at.values.end());
  const Vector rounding = experiment.rounding_in(at);
  Vector noise(rounding.begin() + 1, rounding.end());
  // The arms shrink while curvature hides the Jacobian, and grow if it turns out to be noise that
  // does.
  double factor = 1 / wider;
  Vector last_misfits;
  for (double arm = std::min(longest_arm / 4, wider * largest_component(tolerances));
       contains({1e4 * eps, longest_arm / 4}, arm); arm *= factor) {
    Patch patch(experiment, chart, at, Matrix::diagonal(n, arm), 0);
    if (!patch.complete()) continue;
    std::vector<Vector> rows;
    Vector misfits;
    for (std::size_t i = 0; i < residuals.size(); ++i) {
      const auto [model, misfit] =
          patch.fit([i](const Observation& run) { return run.values[1 + i]; });
      rows.push_back(model.gradient);
      misfits.push_back(std::max(misfit, noise[i] / 2));
    }
    Matrix jacobian = Matrix::of_rows(rows, n);
    const Vector balance = row_balance(jacobian);
    jacobian.scale_rows(balance);
    const Vector curvatures = eigenvalues(jacobian.transposed() * jacobian);
    const double weakest = std::sqrt(std::max(curvatures[0], 0.0));
    if (!(margin * length(products(misfits, balance)) < good_fit * weakest)) {
      if (factor < 1 && !last_misfits.empty() && length(misfits) > length(last_misfits) / wider) {
        noise = misfits;
        factor = wider;
        arm *= factor;
      }
      last_misfits = misfits;
      continue;
    }
    const Vector weighted = products(residuals, balance);
    const Vector step = LeastSquares(jacobian).solve(scaled(-1, weighted));
    const double blur = margin * length(products(noise, balance));
    // With more equations than unknowns, what the step leaves of the residuals counts against it.
    const double left = length(moved(weighted, 1, jacobian * step));
    const Vector reach(n, arm * (2 * length(step) + (left + blur) / weakest));
    if (largest_component(reach) < arm &&
        (runs::is_within(reach, tolerances) || length(weighted) <= 2 * blur))
      return {judge({Answer::solution_in_values, {chart.farthest(at.x, reach)}})};
    return {judge({Refusal::no_solution}), patch.point_at(step), 0, arm};
  }
  return {judge({Refusal::no_solution})};
}

}  // namespace nadir
