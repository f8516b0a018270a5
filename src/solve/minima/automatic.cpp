// The default minimiser: values find the valley, and f', where it is exact, gives the last digits.
#include "solve/roots/fastest.hpp"

#include "solve/minima/model_search.hpp"
#include "solve/minima/stationary.hpp"
#include "solve/minima/walk.hpp"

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
  Trail behind;
  for (double boost = 1.01; behind.size() < 40; boost *= 4) {
    const double x = confine(here.x + downhill * reach * boost, limits);
    if (x == here.x) break;
    const Point next = equation.at(x);
    run.check_iteration_budget();
    run.record(steps::newton, x, limits);
    if (std::isnan(next.y)) break;
    if (sign_of(next.y) != sign_of(here.y)) {
      Bracket bracket(equation, here, next);
      for (const Point& point : behind) bracket.trail.push(point);
      return bracket;
    }
    // Convergence from one side needs only a small overshoot; no progress needs a large one.
    const double remaining = std::abs(secant_point(next, here) - next.x);
    const bool converging = std::abs(next.y) < std::abs(here.y) / 8;
    reach = std::max(converging ? remaining : reach * boost, least);
    if (converging) boost = 0.5;
    behind.push(here);
    here = next;
  }
  return std::nullopt;
}

std::optional<Ending> finish_on_slope(Run& run, double x, Range limits) {
  const Equation equation(run);
  const Point here = equation.at(x);
  if (std::isnan(here.y)) return std::nullopt;
  std::optional<Ending> ending;
  if (std::abs(here.y) <= run.options.gtol) {
    Trail trail;
    trail.push(here);
    ending = judge_small_slope(run, here, trail);
  } else if (std::optional<Bracket> bracket = enclose_by_slopes(run, here, limits)) {
    roots::narrow_fastest(*bracket);
    ending = judge_slope_crossing(*bracket);
  }
  // Slopes know nothing of a jump, so their answer must be as low as that of the values.
  if (!ending || (ending->verdict.status != Status::unbounded && !ending->verdict.ok()))
    return std::nullopt;
  const double rise = run.f.height(ending->x) - run.f.height(x);
  const bool as_low = rise <= 4 * least_noise(run.f.value(x)) ||
                      rise <= std::abs(run.f.slope(ending->x) * (ending->x - x)) ||
                      rise <= 4 * run.f.rounding_error(x);
  return as_low ? ending : std::nullopt;
}

Ending search_interval(Run& run, Range interval) {
  ModelSearch search(run, interval);
  if (!search.find_a_slope()) {
    const double x = search.best();
    if (run.f.height(x) == infinity) return undefined_ending(x);
    if (!run.meter.has_exact_derivatives()) return judge_minimum(run, x, {x, x});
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
  return judge_minimum(run, search.best(), search.walls());
}

Ending search_from(Run& run, double start) {
  const std::variant<Range, Ending> walk = walk_downhill(run, start);
  if (const auto* ending = std::get_if<Ending>(&walk)) return *ending;
  return search_interval(run, std::get<Range>(walk));
}

}  // namespace

Ending automatic(Run& run) {
  const Range domain = run.options.domain;
  Ending ending = run.options.from.empty() || domain.lo == domain.hi
                      ? on_interval(run, search_interval)
                      : search_from(run, run.start());
  // A stalled search has been shown a lower point.
  for (int tries = 0; tries < 3 && ending.verdict.status == Status::stalled; ++tries)
    ending = search_from(run, ending.x);
  return ending;
}

}  // namespace nadir::minima
