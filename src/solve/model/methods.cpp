// `model` as a descent, under constraints and for a system. A formula's answer goes on to the
// usual verifier, which can prove it.
#include "solve/constrained/constrained.hpp"
#include "solve/descent/rules.hpp"
#include "solve/model/model.hpp"
#include "solve/system/reduction.hpp"

namespace nadir {
namespace {

bool needs_verifier(const Verdict& verdict, bool is_a_formula, const SolveOptions& options) {
  return is_a_formula && options.whole.empty() &&
         (verdict.ok() || verdict.status() == Status::stalled);
}

}  // namespace

namespace descents {

namespace {

/// Tells the field of every run, so that a later failure can still report the lowest.
RegionEnding search_on_record(Experiment& experiment, const Vector& from, const auto& show,
                              Field& field) {
  const auto record = [&] {
    for (const Observation& run : experiment.history()) {
      if (!run.has_failed) field.keep_if_lowest(run.x, run.values[0], {});
    }
  };
  try {
    RegionEnding ending = search_by_models(experiment, from, show);
    record();
    return ending;
  } catch (const Stop&) {
    record();
    throw;
  }
}

/// The verifier's probes are runs too, and the lowest of all is the one to report.
DescentEnding second_opinion(Descent& descent) {
  const auto keep_lowest = [&descent] {
    const Position& lowest = descent.field.lowest();
    if (!descent.field.meter.is_transparent() && lowest.f < descent.here.f)
      descent.move_to({lowest.x, lowest.f, {}}, std::nullopt, "check");
  };
  try {
    DescentEnding ending = descent.propose_without_gradient(Halt::stuck);
    keep_lowest();
    return ending;
  } catch (const Stop&) {
    keep_lowest();
    throw;
  }
}

}  // namespace

Verdict follow_models(Descent& descent, const Vector& start) {
  constexpr int most_detours = 3;
  Meter& meter = descent.field.meter;
  const Relations none;
  Experiment experiment(meter, &meter.uncounted(), none, descent.options);
  const auto show = [&](const Observation& best, std::string_view kind) {
    descent.move_to({best.x, best.values[0], {}}, std::nullopt, kind);
    if (kind != "check") descent.check_iteration_budget();
  };
  Vector from = start;
  for (int detours = 0;; ++detours) {
    const RegionEnding ending = search_on_record(experiment, from, show, descent.field);
    if (ending.verdict.ok()) descent.point = PointKind::minimum;
    // Where values are exact, differences can still judge a minimum that is too flat for a
    // quadratic.
    const bool may_be_flat = ending.verdict.status() == Status::stalled && ending.noise == 0 &&
                             std::ranges::none_of(experiment.history(), &Observation::has_failed);
    if (!needs_verifier(ending.verdict, meter.is_transparent() || may_be_flat, descent.options))
      return ending.verdict;
    const DescentEnding second = second_opinion(descent);
    if (second.verdict.ok() || !second.next || detours == most_detours) return second.verdict;
    from = descent.field.meter.is_transparent() ? *second.next : descent.here.x;
  }
}

Verdict model(Descent& descent) { return follow_models(descent, descent.options.from); }

}  // namespace descents

namespace programmes {

Verdict model(ConstrainedRun& run) {
  Experiment experiment(run.meter, &run.meter.uncounted(), run.constraints, run.options);
  const auto show = [&](const Observation& best, std::string_view kind) {
    run.move_to({best.x, best.values[0], run.programme.values(best.x)}, std::nullopt, kind);
    if (kind != "check" && kind != "restore") run.trail.check_budget(false);
  };
  const RegionEnding ending = search_by_models(experiment, run.options.from, show);
  if (needs_verifier(ending.verdict, run.meter.is_transparent(), run.options))
    return run.propose().verdict;
  if (!ending.verdict.ok()) return ending.verdict;
  run.point = PointKind::minimum;
  KktPoint& point = run.answer.emplace(
      KktPoint{run.here.x, {}, Vector(run.programme.constraints.size()), {}, {}, 0, true});
  for (const Hold& hold : ending.holds) {
    if (!hold.relation) continue;
    point.multipliers[*hold.relation] = hold.multiplier;
    point.active.push_back(*hold.relation);
  }
  return ending.verdict;
}

}  // namespace programmes

namespace systems {

Verdict model(ResidualRun& run) {
  Experiment experiment(run.meter, nullptr, *run.equations, run.options);
  const auto show = [&](const Observation& best, std::string_view kind) {
    run.move_to({{best.x, {best.values.begin() + 1, best.values.end()}}, std::nullopt, kind});
    if (run.options.ftol > 0 && largest_component(run.here.values) <= run.options.ftol)
      throw Stop(run.propose().verdict);
    if (kind != "check") run.trail.check_budget(false);
  };
  const Verdict verdict = search_by_models(experiment, run.options.from, show).verdict;
  return needs_verifier(verdict, can_be_enclosed(*run.equations), run.options)
             ? run.propose().verdict
             : verdict;
}

}  // namespace systems

}  // namespace nadir
