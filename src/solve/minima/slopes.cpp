#include "solve/minima/slopes.hpp"

#include "problem/enclosures.hpp"
#include "solve/minima/walk.hpp"
#include "verify/scalar.hpp"

namespace nadir {
namespace {

/// Moves the ends inward, past any that is undefined or slopes the wrong way, by halving towards
/// the lower values.
template <class N>
std::optional<Ending> find_opposite_slopes(RunOf<N>& run, PointOf<N>& lo, PointOf<N>& hi) {
  const EquationOf<N> equation(run);
  for (int halvings = 0; halvings < 200 && can_be_split(RangeOf<N>{lo.x, hi.x}); ++halvings) {
    if (lo.y < 0 && hi.y > 0) return std::nullopt;
    const bool from_left = run.f.height(lo.x) <= run.f.height(hi.x);
    const PointOf<N> low = from_left ? lo : hi;
    const RangeOf<N> range{lo.x, hi.x};
    const bool slopes_outward = from_left ? low.y > 0 : low.y < 0;
    if (slopes_outward && low.x == (from_left ? run.options.domain.lo : run.options.domain.hi)) {
      return verify(run, {low.x});
    }
    if (run.has_started()) run.check_iteration_budget();
    const PointOf<N> middle =
        equation.at(halvings < 60 ? halfway(lo.x, hi.x) : N(split_point(as_double(range))));
    const bool lower = run.f.height(middle.x) <= run.f.height(low.x);
    const bool go_left = lower && (middle.y > 0 || middle.y < 0) ? middle.y > 0 : from_left;
    (go_left ? hi : lo) = middle;
    run.record(steps::bracket, middle.x, RangeOf<N>{lo.x, hi.x});
  }
  return verify(run, {lowest_in(run, {lo.x, hi.x}), RangeOf<N>{lo.x, hi.x}});
}

}  // namespace

template <class N>
Ending narrow_slopes(RunOf<N>& run, RangeOf<N> interval, NarrowingOf<N> narrowing) {
  const EquationOf<N> equation(run);
  PointOf<N> lo = equation.at(interval.lo);
  PointOf<N> hi = equation.at(interval.hi);
  if (std::optional<Ending> ending = find_opposite_slopes(run, lo, hi)) return *ending;
  BracketOf<N> bracket(equation, lo, hi);
  narrowing(bracket);
  return bracket.propose();
}

template Ending narrow_slopes(Run&, Range, Narrowing);
template Ending narrow_slopes(PreciseRun&, BigRange, NarrowingOf<Big>);

std::optional<Ending> follow_slope(Run& run, double x) {
  const int way = -sign_of(run.f.slope(x));
  if (way == 0) return std::nullopt;
  run.record(steps::precise, x);
  const auto is_downhill = [&](const Step& step, double to, std::optional<Range> interval) {
    run.check_iteration_budget();
    const bool falls = sign_of(run.f.slope(to)) == -way && run.f.value(to) <= run.f.value(x);
    run.record(step, to, interval);
    return falls;
  };
  PoleGuard guard = guard_for(run);
  double beyond = x;
  double stride = run.first_step(x);
  for (int taken = 0; beyond == x; stride *= walk_growth(taken++)) {
    beyond = guard.allowed_end(x, confine(x + way * stride, run.options.domain));
    if (beyond == x) return std::abs(x) == largest ? verify_tail(run, x) : verify(run, {x});
    if (is_downhill(steps::bracket, beyond, {})) x = beyond;
  }
  while (holds_a_double(spanning(x, beyond))) {
    const Range open = spanning(x, beyond);
    const double middle = split_point(open);
    (is_downhill(steps::bisection, middle, open) ? x : beyond) = middle;
  }
  const Ending ending = verify(run, {x, spanning(x, beyond)});
  // Where precision has run out rather than the slope, only the tail is left to speak of.
  const bool is_lost = ending.verdict.status() == Status::stalled &&
                       std::isnan(run.f.slope(beyond)) &&
                       !run.meter.enclosures().resolved(beyond, 0, 0, 0).is_undefined();
  return is_lost && std::isinf(end_of(run.options.domain, way)) ? verify_tail(run, x) : ending;
}

}  // namespace nadir
