#include "solve/minima/valley.hpp"

#include "solve/minima/model_search.hpp"
#include "solve/roots/adaptive.hpp"
#include "verify/scalar.hpp"

namespace nadir::minima {
namespace {

/// Slopes of -, + around `x`, found by Newton steps that overshoot more each time.
std::optional<Bracket> enclose_by_slopes(Run& run, Point here, Range limits) {
  const Equation equation(run);
  const int downhill = -sign_of(here.y);
  const double newton = std::abs(here.y / run.f.curvature(here.x));
  const double least = 2 * least_step_at(here.x);
  double reach =
      std::max(run.f.curvature(here.x) > 0 && newton < width(limits) ? newton : 0, least);
  double boost = 1.01;
  for (int taken = 0; taken < 40; ++taken, boost *= 4) {
    const double x = confine(here.x + downhill * reach * boost, limits);
    if (x == here.x) break;
    const Point next = equation.at(x);
    run.check_iteration_budget();
    run.record(steps::newton, x, limits);
    if (std::isnan(next.y)) break;
    if (sign_of(next.y) != sign_of(here.y)) return Bracket(equation, here, next);
    // Convergence from one side needs only a small overshoot; no progress needs a large one.
    const double remaining = std::abs(secant_point(next, here) - next.x);
    const bool converging = std::abs(next.y) < std::abs(here.y) / 8;
    reach = std::max(converging ? remaining : reach * boost, least);
    if (converging) boost = 0.5;
    here = next;
  }
  return std::nullopt;
}

/// Where Newton's steps settle, if they shrink as they do at a simple minimum. Seeking a change of
/// sign there would only chase the rounding error of f'.
std::optional<double> newton_limit(Run& run, double x, Range limits) {
  constexpr int most_steps = 5;
  constexpr double fast_shrinking = 0.1, settled_roundings = 4;
  const Equation equation(run);
  double longest = width(limits);
  for (int taken = 0; taken < most_steps; ++taken) {
    const double slope = equation.at(x).y;
    const double curvature = run.f.curvature(x);
    const double step = slope / curvature;
    if (taken > 0) run.record(steps::newton, x, limits);
    if (!(curvature > 0)) break;
    if (std::abs(step) <= settled_roundings * eps * std::abs(x) ||
        std::abs(slope) <= run.options.gtol)
      return x;
    if (!(std::abs(step) < longest) || !strictly_inside(limits, x - step)) break;
    run.check_iteration_budget();
    longest = fast_shrinking * std::abs(step);
    x -= step;
  }
  return std::nullopt;
}

std::optional<Ending> finish_on_slope(Run& run, double x, Range limits) {
  if (const std::optional<double> limit = newton_limit(run, x, limits)) {
    if (const Ending ending = verify(run, {*limit, limits}); ending.verdict.ok()) return ending;
  }
  const Equation equation(run);
  const Point here = equation.at(x);
  if (std::isnan(here.y)) return std::nullopt;
  std::optional<Ending> ending;
  if (std::abs(here.y) <= run.options.gtol) {
    ending = verify(run, {x});
  } else if (std::optional<Bracket> bracket = enclose_by_slopes(run, here, limits)) {
    roots::narrow_adaptively(*bracket);
    ending = bracket->propose();
  }
  const bool is_settled =
      ending && (ending->verdict.ok() || ending->verdict.status() == Status::unbounded);
  return is_settled ? ending : std::nullopt;
}

}  // namespace

Ending narrow_valley(Run& run, Range interval) {
  ModelSearch search(run, interval);
  if (!search.find_a_slope()) {
    const double x = search.best();
    if (run.f.height(x) == infinity || !run.meter.has_exact_derivatives()) return verify(run, {x});
  }
  if (run.meter.has_exact_derivatives()) {
    for (const bool hand_over : {true, false}) {
      search.narrow(hand_over);
      if (run.f.height(search.best()) == -infinity) break;
      if (const auto ending = finish_on_slope(run, search.best(), search.walls())) return *ending;
    }
  } else {
    search.narrow(false);
  }
  return verify(run, {search.best(), search.walls()});
}

}  // namespace nadir::minima
