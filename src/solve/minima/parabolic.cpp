// Successive parabolic interpolation: Jarratt, "An iterative method for locating turning points",
// The Computer Journal 10 (1967).
#include <array>

#include "solve/minima/sections.hpp"

namespace nadir::minima {
namespace {

using Triple = std::array<double, 3>;

Ending stopped_short(Run& run, double x, const char* text) {
  const Ending ending = verify(run, {x, Range{x, x}});
  if (ending.verdict.status() != Status::stalled) return ending;
  return {{Status::stalled, text, {x}}, x};
}

Ending fit_parabolas(Run& run, Triple xs) {
  const Range domain = run.options.domain;
  for (const double x : xs) run.visit(steps::start, x);
  const auto point = [&](std::size_t i) { return Point{xs[i], run.f.height(xs[i])}; };
  while (true) {
    std::sort(xs.begin(), xs.end(),
              [&](double a, double b) { return run.f.height(a) < run.f.height(b); });
    const double best = xs[0];
    const Parabola parabola(point(1), point(0), point(2));
    const double x = confine(parabola.vertex(), domain);
    if (!parabola.opens_upward() || std::isnan(x)) {
      return stopped_short(
          run, best,
          "the parabola through the last three points has no {minimum}; start nearer{or_auto}");
    }
    const bool level = point(2).y - point(0).y <= least_noise(point(0).y);
    const bool repeats = std::find(xs.begin(), xs.end(), x) != xs.end();
    if (level || repeats || std::abs(x - best) <= run.options.tolerance.at(best) / 4) {
      const Ending ending = stopped_short(
          run, best, "the parabolas stall at {0:.10g}, which is no {minimum}{try_auto}");
      if (level || repeats || ending.verdict.status() != Status::stalled) return ending;
    }
    run.check_iteration_budget(1000);
    run.visit(steps::parabolic, x);
    if (run.f.height(x) == -infinity) return verify(run, {x});
    if (run.f.height(x) >= point(2).y) {
      return stopped_short(
          run, best,
          "the vertex is no better than the worst of the three points; start nearer{or_auto}");
    }
    xs[2] = x;
  }
}

}  // namespace

Ending parabolic(Run& run) {
  const std::vector<double>& from = run.options.from;
  if (from.size() == 3) return fit_parabolas(run, {from[0], from[1], from[2]});
  if (from.size() == 2) return fit_parabolas(run, {from[0], halfway(from[0], from[1]), from[1]});
  return on_interval(run, [](Run& solve, Range interval) {
    const double lowest = lowest_in(solve, interval);
    const double inner =
        strictly_inside(interval, lowest) ? lowest : halfway(interval.lo, interval.hi);
    return fit_parabolas(solve, {interval.lo, inner, interval.hi});
  });
}

}  // namespace nadir::minima
