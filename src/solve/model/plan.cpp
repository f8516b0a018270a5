#include "solve/model/plan.hpp"

namespace nadir {

namespace {

/// If a plane parts the failed runs nearby from the good ones: the one with the widest margin.
std::optional<Hold> failing_side(const Experiment& experiment, const Chart& chart, const Vector& x,
                                 const Matrix& ball) {
  constexpr double nearby = 8;  // radii
  constexpr double share_of_margin = 0.3;
  const Matrix to_ball = inverse(ball);
  const std::size_t n = chart.size();
  std::vector<Vector> failed;
  std::vector<Vector> good = {Vector(n)};
  const auto& history = experiment.history();
  for (std::size_t k = history.size(); k-- > 0;) {
    const Observation& run = history[k];
    Vector place = to_ball * chart.between(x, run.x);
    std::vector<Vector>& side = run.has_failed ? failed : good;
    if (length(place) < nearby && side.size() < 4 * n && chart.holds(run.x))
      side.push_back(std::move(place));
  }
  if (failed.size() < 2) return std::nullopt;
  std::vector<LinearConstraint> apart;
  for (const Vector& outside : failed) {
    for (const Vector& inside : good) apart.push_back({moved(inside, -1, outside), -1, false});
  }
  const std::optional<QuadraticSolution> plane = nearest_step(Vector(n), apart);
  if (!plane) return std::nullopt;
  double edge = 0;
  for (const Vector& inside : good) edge = std::min(edge, dot(plane->step, inside));
  // The failed runs begin 1 beyond that edge, and the step may go part of the way to them.
  return Hold{to_ball.transposed() * plane->step, 0, {}, share_of_margin - edge};
}

}  // namespace

Plan plan_step(const Experiment& experiment, const Chart& chart, const Vector& x,
               const std::vector<Quadric>& models, const Matrix& region) {
  // The first pass finds the multipliers, and the others follow the constraints' curvature.
  constexpr int passes = 4;
  const std::size_t n = chart.size();
  const std::size_t relations = experiment.is_system() ? 0 : experiment.relations.size();
  std::vector<Hold> all;
  for (std::size_t i = 0; i < relations; ++i) all.push_back({models[1 + i].gradient, 0, i});
  for (std::size_t i = 0; i < n; ++i) {
    for (const int side : {-1, 1}) {
      const double gap = std::abs(end_of(chart.room(x, i), side));
      if (gap > length(region.row(i))) continue;
      all.push_back({Vector(n), 0, {}, gap});
      all.back().normal[i] = -side;
    }
  }
  const std::size_t known = all.size();
  if (const std::optional<Hold> wall = failing_side(experiment, chart, x, region))
    all.push_back(*wall);
  Plan plan{Vector(n), Vector(relations), models[0].hessian, {}};
  for (int pass = 0; pass < (relations > 0 ? passes : 1); ++pass) {
    std::vector<LinearConstraint> constraints;
    for (const Hold& hold : all) {
      const double value =
          hold.relation ? models[1 + *hold.relation].at(plan.step) - dot(hold.normal, plan.step)
                        : hold.gap;
      constraints.push_back({region.transposed() * hold.normal, value,
                             hold.relation && experiment.relations[*hold.relation].is_equality});
    }
    const QuadraticSolution found = lowest_in_ball(
        Quadric{0, models[0].gradient, plan.hessian}.seen_from(Vector(n), region), constraints);
    plan.step = region * found.step;
    plan.hessian = models[0].hessian;
    plan.holds.clear();
    plan.multipliers.assign(relations, 0);
    for (const std::size_t i : found.working) {
      if (i == known) continue;
      Hold& hold = plan.holds.emplace_back(all[i]);
      hold.multiplier = found.multipliers[i];
      if (!hold.relation) continue;
      plan.multipliers[i] = hold.multiplier;
      plan.hessian = moved(plan.hessian, -hold.multiplier, models[1 + i].hessian);
    }
  }
  return plan;
}

}  // namespace nadir
