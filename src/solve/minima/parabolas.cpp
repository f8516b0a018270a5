#include "solve/minima/parabolas.hpp"

namespace nadir {
namespace {

template <class N>
Ending stopped_short(RunOf<N>& run, const N& x, const char* text) {
  const Ending ending = verify(run, {x, RangeOf<N>{x, x}});
  if (ending.verdict.status() != Status::stalled) return ending;
  return {{Status::stalled, text, {as_double(x)}}, as_double(x)};
}

template <class N>
Ending fit_from(RunOf<N>& run, const std::array<N, 3>& starts, KeepingOf<N> keep) {
  TripleOf<N> points;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    run.visit(steps::start, starts[i]);
    points[i] = {starts[i], run.f.height(starts[i])};
  }
  while (true) {
    std::ranges::sort(points, [](const auto& a, const auto& b) { return a.y < b.y; });
    const N best = points[0].x;
    const ParabolaOf<N> parabola(points[1], points[0], points[2]);
    const N x = confine(parabola.vertex(), run.options.domain);
    if (!parabola.opens_upward() || is_nan(x)) {
      return stopped_short(
          run, best,
          "the parabola through the last three points has no {minimum}; start nearer{or_auto}");
    }
    const bool level = points[2].y - points[0].y <= least_noise(points[0].y);
    const bool repeats =
        std::ranges::any_of(points, [&](const auto& point) { return point.x == x; });
    if (level || repeats || abs(x - best) <= run.options.tolerance.at(best) / 4) {
      const Ending ending = stopped_short(
          run, best, "the parabolas stall at {0:.10g}, which is no {minimum}{try_auto}");
      if (level || repeats || ending.verdict.status() != Status::stalled) return ending;
    }
    run.check_iteration_budget(1000);
    run.visit(steps::parabolic, x);
    if (run.f.height(x) == -infinity) return verify(run, {x});
    if (!keep(points, {x, run.f.height(x)})) {
      return stopped_short(
          run, best,
          "the vertex is no better than the worst of the three points; start nearer{or_auto}");
    }
  }
}

}  // namespace

template <class N>
Ending fit_parabolas(RunOf<N>& run, KeepingOf<N> keep) {
  const std::vector<N>& from = run.options.from;
  if (from.size() == 3) return fit_from<N>(run, {from[0], from[1], from[2]}, keep);
  if (from.size() == 2)
    return fit_from<N>(run, {from[0], halfway(from[0], from[1]), from[1]}, keep);
  return on_interval<N>(run, [keep](RunOf<N>& solve, RangeOf<N> interval) {
    const N lowest = lowest_in(solve, interval);
    const N inner = strictly_inside(interval, lowest) ? lowest : halfway(interval.lo, interval.hi);
    return fit_from<N>(solve, {interval.lo, inner, interval.hi}, keep);
  });
}

template Ending fit_parabolas(Run&, KeepingOf<double>);
template Ending fit_parabolas(PreciseRun&, KeepingOf<Big>);

}  // namespace nadir
