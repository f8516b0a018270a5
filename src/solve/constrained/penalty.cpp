// The quadratic penalty method: Courant, "Variational methods for the solution of problems of
// equilibrium and vibrations", Bulletin of the AMS 49 (1943).

#include "solve/constrained/constrained.hpp"
#include "solve/descent/descent.hpp"

namespace nadir::programmes {
namespace {

/// The minimum for one weight, from the last.
DescentResult minimise_penalised(ConstrainedRun& run, double weight) {
  SolveOptions options;
  options.goal = run.options.goal;
  options.from = run.here.x;
  options.bounds = run.options.bounds;
  if (const auto most = run.options.budget.evaluations)
    options.budget.evaluations = *most - run.meter.counts.f;
  const std::unique_ptr<Function> penalised = run.meter.uncounted().with_penalty(
      run.constraints, Vector(run.constraints.size(), run.meter.sign() * weight), Penalty::squared);
  DescentResult found = descend(*penalised, require_method(Family::descent, "newton"), options);
  run.meter.counts += found.evaluations;
  return found;
}

}  // namespace

Verdict penalty(ConstrainedRun& run) {
  // At this weight f is lost in the rounding of the penalty.
  constexpr int last_power = 16;
  run.move_to(run.at(run.options.from), std::nullopt, "start");
  if (!std::isfinite(run.here.f) || !all_finite(run.here.values)) return undefined_start_verdict;
  for (int power = 0; power <= last_power; ++power) {
    run.trail.check_budget(true);
    const double weight = std::pow(10.0, power);
    const DescentResult found = minimise_penalised(run, weight);
    if (found.verdict.status() == Status::unbounded || found.verdict.status() == Status::diverged)
      return {Status::diverged,
              "with the weight {0:g}, the penalised function has no {minimum}{try_auto}",
              {weight}};
    run.move_to(run.at(found.x), weight, "penalty");
    if (run.options.is_stepping() || !run.trail.has_settled(run.field.scales(run.here.x), sqrt_eps))
      continue;
    if (const DescentEnding ending = run.propose(); ending.verdict.ok()) return ending.verdict;
  }
  const Verdict verdict = run.propose().verdict;
  return verdict.ok() || run.has_met_constraints() ? verdict : infeasible_verdict;
}

}  // namespace nadir::programmes
