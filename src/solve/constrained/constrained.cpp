#include "solve/constrained/constrained.hpp"

#include "base/text.hpp"
#include "base/wording.hpp"

namespace nadir {
namespace {

/// For the best point so far, violations under this are as good as none.
constexpr double nearly_feasible = 1e-9;

KktPoint unknown_multipliers(const ConstrainedRun& run, const Vector& x) {
  return {x, {}, Vector(run.programme.constraints.size()), {}, {}};
}

KktPoint multipliers_if_in_time(const ConstrainedRun& run, const Vector& x) try {
  const Deadline::Stoppable stoppable;
  if (!run.meter.has_exact_derivatives()) return unknown_multipliers(run, x);
  return estimate_multipliers(run.programme, x, run.field.scales(x), near_constraint);
} catch (const Stop&) {
  return unknown_multipliers(run, x);
}

std::string broken_constraints(const Programme& programme, const KktPoint& point) {
  constexpr std::size_t most_named = 6;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < programme.given && names.size() < most_named; ++i) {
    const Relation& constraint = programme.constraints[i];
    const bool is_broken = constraint.excess(constraint.value(point.x)) != 0;
    if (is_broken || std::ranges::count(point.active, i) > 0)
      names.push_back(printable(constraint.text));
  }
  if (!point.active.empty() && point.active.back() >= programme.given)
    names.push_back(worded("the bounds of <--in>"));
  return "; at the nearest, the conflict is in " + joined(names, " and ");
}

}  // namespace

ConstrainedRun::ConstrainedRun(Function& function, const Relations& own,
                               const SolveOptions& run_options, Observer* observer, bool is_auto)
    : options(run_options),
      runs_auto(is_auto),
      constraints(own),
      programme(function, own, options),
      meter(function, options),
      field(meter, options),
      trail(meter, options, observer),
      here{options.from, not_a_number, {}},
      best(here) {}

ConstrainedRun::Point ConstrainedRun::at(const Vector& x) {
  meter.charge_value();
  const Vector inside = options.bounds.nearest(x);
  return {inside, programme.objective.value(inside), programme.values(inside)};
}

double ConstrainedRun::violation(const Point& of) const {
  Vector excesses;
  for (std::size_t i = 0; i < of.values.size(); ++i)
    excesses.push_back(programme.constraints[i].excess(of.values[i]));
  return largest_component(excesses);
}

bool ConstrainedRun::has_met_constraints() const { return violation(best) <= nearly_feasible; }

void ConstrainedRun::move_to(Point next, std::optional<double> step, std::string_view kind) {
  here = std::move(next);
  const auto rank = [this](const Point& one) {
    return std::pair(std::max(violation(one), nearly_feasible), one.f);
  };
  if (std::isnan(best.f) || rank(here) < rank(best)) best = here;
  trail.add({here.x, meter.sign() * here.f, not_a_number, step, kind, violation(here)});
}

DescentEnding ConstrainedRun::propose(double reach) {
  KktPoint kkt = estimate_multipliers(programme, here.x, field.scales(here.x), near_constraint);
  DescentEnding ending = verify_constrained(programme, kkt, reach, meter.counts.checks);
  point = ending.point;
  if (!ending.verdict.ok()) return ending;
  if (kkt.x != here.x) move_to(at(kkt.x), std::nullopt, "precise");
  answer = std::move(kkt);
  drain = ending.next;
  return ending;
}

std::vector<ConstraintState> constraint_states(const Programme& programme, const KktPoint& point) {
  std::vector<ConstraintState> states;
  for (std::size_t i = 0; i < programme.given; ++i) {
    const Relation& constraint = programme.constraints[i];
    const double multiplier = programme.objective.sign() * constraint.sign() * point.multipliers[i];
    states.push_back(
        {constraint.text, constraint.sign() * constraint.value(point.x) + 0.0,
         std::ranges::count(point.active, i) > 0,
         point.is_feasible && std::isfinite(point.imbalance) ? multiplier + 0.0 : not_a_number,
         constraint.excess(constraint.value(point.x)) != 0});
  }
  return states;
}

DescentResult solve_constrained(Function& function, const Relations& constraints,
                                const Method& method, const SolveOptions& options,
                                Observer* observer) {
  ConstrainedRun run(function, constraints, options, observer, method.is_auto());
  DescentResult result;
  try {
    const Deadline::Stoppable stoppable;
    result.verdict = std::get<ConstrainedSolver>(method.solver)(run);
  } catch (const Stop& stop) {
    result.verdict = stop.verdict;
    result.detail = stop.detail;
  }
  const bool stays = result.verdict.is_done() || result.verdict.status() == Status::wrong_curvature;
  const ConstrainedRun::Point& last = stays ? run.here : run.best;
  const KktPoint kkt = run.answer ? *run.answer : multipliers_if_in_time(run, last.x);
  if (result.verdict.status() == Status::infeasible)
    result.detail = broken_constraints(run.programme, kkt);
  result.x = last.x;
  result.fx = run.meter.sign() * last.f;
  if (run.meter.has_exact_derivatives())
    result.gradient = scaled(run.meter.sign(), run.programme.objective.gradient(last.x));
  // A program that has never run well has no values to show, and would only fail again.
  if (run.meter.has_exact_derivatives() || !last.values.empty())
    result.constraints = constraint_states(run.programme, kkt);
  result.point = stays ? as_seen_by_user(run.point, options.goal) : PointKind::undetermined;
  result.take_cost(run.trail, run.meter);
  return result;
}

}  // namespace nadir
