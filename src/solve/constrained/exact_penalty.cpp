// A minimum of f plus any penalty is a minimum under the constraints, if it meets them.
#include "solve/constrained/constrained.hpp"
#include "solve/descent/descent.hpp"

namespace nadir {
namespace {

/// The penalty's weights, as multiples of f's slope over each constraint's.
constexpr std::array penalty_factors = {10.0, 1e3};
constexpr std::int64_t penalty_evaluations = 20'000;

}  // namespace

std::optional<Verdict> follow_penalty(ConstrainedRun& run) {
  const Vector x = run.best.x;
  const Vector scales = run.field.scales(x);
  const auto slope = [&](const Expression& part) {
    const double size = length(products(part.gradient(x), scales));
    return std::isnormal(size) ? size : 1;
  };
  for (const double factor : penalty_factors) {
    Vector weights;
    for (const Relation& constraint : run.constraints)
      weights.push_back(run.meter.sign() * factor * slope(run.programme.objective) /
                        slope(constraint));
    const std::unique_ptr<Function> penalised =
        run.meter.uncounted().with_penalty(run.constraints, weights, Penalty::absolute);
    SolveOptions options = run.options;
    options.from = x;
    options.stop_stepping();
    options.budget.evaluations =
        std::min(penalty_evaluations,
                 options.budget.evaluations.value_or(penalty_evaluations + run.meter.counts.f) -
                     run.meter.counts.f);
    const DescentResult found = descend(*penalised, default_method(Family::descent), options);
    run.meter.counts += found.evaluations;
    run.move_to(run.at(found.x), std::nullopt, "penalty");
    if (!found.verdict.ok()) break;
    const KktPoint point = estimate_multipliers(run.programme, found.x, scales, sqrt_eps / 16);
    if (!point.is_feasible) continue;
    if (!is_clear_of_poles(run.programme, point, run.meter.counts.checks)) break;
    if (const DescentEnding ending = run.propose(); ending.verdict.ok()) return ending.verdict;
    if (const std::optional<Vector> lower =
            lower_feasible_point(run.programme, point, run.meter.counts.checks)) {
      const Verdict verdict = follow_sqp(run, *lower, "escape");
      return verdict.ok() ? std::optional(verdict) : std::nullopt;
    }
    run.answer = point;
    run.answer->imbalance = infinity;
    run.point = PointKind::undetermined;
    return accept_penalised(found.verdict);
  }
  return std::nullopt;
}

}  // namespace nadir
