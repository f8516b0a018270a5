// The default minimiser: values find the valley, and f', where it is exact, gives the last digits.
#include "solve/roots/fastest.hpp"

#include "solve/minima/model_search.hpp"
#include "solve/minima/slopes.hpp"
#include "solve/minima/walk.hpp"
#include "solve/refine.hpp"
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
    roots::narrow_fastest(*bracket);
    ending = bracket->propose();
  }
  const bool is_settled =
      ending && (ending->verdict.ok() || ending->verdict.status() == Status::unbounded);
  return is_settled ? ending : std::nullopt;
}

Ending search_interval(Run& run, Range interval) {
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

Ending search_from(Run& run, double start) {
  const std::variant<Range, Ending> walk = walk_downhill(run, start);
  if (const auto* ending = std::get_if<Ending>(&walk)) return *ending;
  return search_interval(run, std::get<Range>(walk));
}

/// For a formula whose values in doubles have led nowhere: they may have hidden its slope.
Ending search_precisely(Run& run, const Ending& failure) {
  const bool has_run_out = failure.verdict.status() != Status::stalled;
  run.go_precise();
  for (const double x : {has_run_out ? run.start() : failure.x, run.start(),
                         run.start() + run.first_step(run.start())}) {
    if (const std::optional<Ending> ending = follow_slope(run, confine(x, run.options.domain)))
      return *ending;
  }
  return failure;
}

/// A walk in growing steps may have passed over a minimum on its way to a pole or a tail, and a
/// pole says nothing against one on its other side. So a finer walk tries every dip.
std::optional<Ending> search_every_dip(Run& run, int side) {
  constexpr double growth = 1.1;
  constexpr int most_steps = 70;  // to about 100 times the scale
  constexpr int most_dips = 4;
  double stride = std::max(run.first_step(run.start()), run.first_step(0) / 4) / 8;
  std::array<double, 2> behind = {run.start(), run.start()};
  for (int taken = 0, dips = 0; taken < most_steps && dips < most_dips; ++taken, stride *= growth) {
    const double x = confine(behind[1] + side * stride, run.options.domain);
    if (x == behind[1]) break;
    run.visit(steps::search, x);
    const double middle = run.f.height(behind[1]);
    if (std::isfinite(middle) && middle < run.f.height(behind[0]) &&
        middle + least_noise(middle) < run.f.height(x)) {
      ++dips;
      if (const Ending ending = search_interval(run, spanning(behind[0], x)); ending.verdict.ok())
        return ending;
    }
    behind = {behind[1], x};
  }
  return std::nullopt;
}

std::optional<Ending> search_elsewhere(Run& run, const Ending& failure) {
  const int side = failure.x < run.start() ? -1 : 1;
  const bool is_tail = is_far_out(run, failure.x);
  std::optional<Ending> found = verify(run, {run.start()});
  if (!found->verdict.ok()) found = search_every_dip(run, side);
  if (!found && (!is_tail || run.options.from.empty())) found = search_every_dip(run, -side);
  if (found && failure.verdict.status() == Status::unbounded)
    found->abyss = is_tail ? side * infinity : failure.x;
  return found;
}

Ending in_doubles(Run& run) {
  constexpr int most_restarts = 3;
  const Range domain = run.options.domain;
  Ending ending = run.options.from.empty() || domain.lo == domain.hi
                      ? on_interval<double>(run, search_interval)
                      : search_from(run, run.start());
  if (ending.verdict.ok()) return ending;
  if (!run.meter.is_transparent()) {
    // A stalled search has been shown a lower point.
    for (int tries = 0; tries < most_restarts && ending.verdict.status() == Status::stalled;
         ++tries)
      ending = search_from(run, ending.x);
  }
  const Status status = ending.verdict.status();
  if (!is_bounded(domain) && !ending.verdict.ok()) {
    if (const std::optional<Ending> found = search_elsewhere(run, ending)) return *found;
  }
  const bool is_settled = status == Status::unbounded || status == Status::jump;
  return is_settled || !run.meter.is_transparent() ? ending : search_precisely(run, ending);
}

}  // namespace

extern constexpr ScalarSolver automatic{in_doubles, refine_digits};

}  // namespace nadir::minima
