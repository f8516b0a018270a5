// The default under constraints: sequential quadratic programming, and after a failure a descent on
// an exact penalty, which follows kinks, and then other starts.
#include "solve/constrained/constrained.hpp"
#include "solve/descent/descent.hpp"

namespace nadir::programmes {
namespace {

constexpr int other_starts = 10;
constexpr std::size_t most_for_restarts = 50;
/// The penalty's weights, as multiples of f's slope over each constraint's.
constexpr std::array penalty_factors = {10.0, 1e3};
constexpr std::int64_t penalty_evaluations = 20'000;

/// A minimum of f plus any penalty is a minimum under the constraints, if it meets them.
std::optional<Verdict> by_penalty(ConstrainedRun& run) {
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
        run.meter.uncounted().with_penalty(run.constraints, weights);
    SolveOptions options = run.options;
    options.from = x;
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
    if (const std::optional<Vector> lower = lower_feasible_point(
            run.programme, point, run.options.bounds, run.meter.counts.checks)) {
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

}  // namespace

Verdict automatic(ConstrainedRun& run) {
  const Vector& first = run.options.from;
  Verdict verdict = follow_sqp(run, first, "start");
  if (verdict.ok() || first.size() > most_for_restarts) return verdict;
  if (verdict.status() == Status::stalled) {
    if (const std::optional<Verdict> found = by_penalty(run)) return *found;
  }
  for (int k = 1; k <= other_starts; ++k) {
    const Verdict other = follow_sqp(run, run.options.bounds.other_start(first, k), "restart");
    if (other.ok()) return other;
    const bool had_no_point =
        verdict.status() == Status::infeasible || verdict.status() == Status::not_finite;
    if (had_no_point && other.status() != Status::not_finite) verdict = other;
  }
  run.here = run.best;
  return verdict;
}

}  // namespace nadir::programmes
