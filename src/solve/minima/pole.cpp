// Tells a minimum from a pole that f dives to.
#include <vector>

#include "solve/minima/judge.hpp"
#include "solve/minima/parabola.hpp"

namespace nadir {
namespace {

/// Finite points on one side of x, as distances and rises from it, nearest first.
std::vector<Point> profile(Run& run, double x, int side) {
  const double fx = run.f.value(x);
  std::vector<Point> points;
  for (const Sample& sample : run.f.history()) {
    if (side * (sample.x - x) > 0 && std::isfinite(sample.f)) {
      points.push_back({std::abs(sample.x - x), sample.f - fx});
    }
  }
  std::sort(points.begin(), points.end(), [](Point a, Point b) { return a.x < b.x; });
  return points;
}

/// True if f levels out towards x on this side. Towards a pole, even a logarithmic one, it drops
/// at least as much with each tenfold approach as with the one before.
bool settles(Run& run, double x, int side, double uncertainty) {
  const std::vector<Point> points = profile(run, x, side);
  const auto from = [&](double distance) {
    return std::find_if(points.begin(), points.end(), [&](Point p) { return p.x >= distance; });
  };
  const auto second = points.empty() ? points.end() : from(1.5 * points[0].x);
  if (second == points.end()) return true;
  const double convex_limit = second->y * (points[0].x / second->x);
  if (points[0].y <= convex_limit * (1 + 1e-6) + 4 * least_noise(run.f.value(x))) return true;

  const auto inner = from(8 * uncertainty);
  const auto outer = inner == points.end() ? inner : from(8 * inner->x);
  if (outer == points.end()) return false;
  const double inner_drop = inner->y / std::log(inner->x / uncertainty);
  if (inner_drop < 0.8 * (outer->y - inner->y) / std::log(outer->x / inner->x)) return true;
  const auto far = from(1e-2 * run.scale_at(x));
  return far != points.end() && far->x < run.scale_at(x) && inner->y < 1e-6 * far->y;  // noise
}

/// Sections the range around x down to neighbouring doubles.
double close_in(Run& run, double x, Range& range) {
  while (run.f.height(x) > -infinity) {
    const Range left{range.lo, x};
    const Range right{x, range.hi};
    const bool go_left =
        ordinal(x) / 2 - ordinal(range.lo) / 2 > ordinal(range.hi) / 2 - ordinal(x) / 2
            ? holds_a_double(left)
            : !holds_a_double(right);
    const Range gap = go_left ? left : right;
    if (!holds_a_double(gap)) break;
    const double probe = x != 0 && strictly_inside(range, 0) ? 0 : split_point(gap);
    run.visit(steps::check, probe);
    if (run.f.height(probe) < run.f.height(x)) {
      (probe < x ? range.hi : range.lo) = x;
      x = probe;
    } else {
      (probe < x ? range.lo : range.hi) = probe;
    }
  }
  return x;
}

/// For an x that no double beside it improves on.
bool dives(Run& run, double x, int side) {
  const double unit = std::max(spacing_at(x), smallest_normal);
  std::array<double, 3> heights{};
  double distance = unit;
  for (double& height : heights) {
    distance *= 256;
    if (!contains(run.options.domain, x + side * distance)) return false;
    height = run.f.value(x + side * distance);
  }
  const double inner = heights[1] - heights[0];
  const double outer = heights[2] - heights[1];
  return outer > 1e3 * least_noise(heights[2]) && inner > 0.8 * outer &&
         heights[0] - run.f.value(x) > 0.5 * inner;
}

}  // namespace

Ending unless_pole_at_end(Run& run, Ending accepted) {
  const double x = accepted.x;
  const int inward = x == run.options.domain.lo ? 1 : -1;
  const bool may_break = !run.meter.is_transparent() || run.meter.uncounted().may_break();
  if (!may_break || x == 0 || x != end_of(run.options.domain, -inward) ||
      !run.meter.can_afford_a_value() || settles(run, x, inward, spacing_at(x)))
    return accepted;
  return dives(run, x, inward) ? unbounded_ending(x) : accepted;
}

Ending unless_pole(Run& run, Ending accepted) {
  double& x = accepted.x;
  if (run.f.height(x) == -infinity) return unbounded_ending(x);
  Range range = accepted.interval.value_or(Range{x, x});
  if (run.f.is_proved_continuous(range)) return accepted;
  // A weak pole can hide in a short interval, so a formula that could not be cleared is searched.
  const double uncertainty = std::max({x - range.lo, range.hi - x, spacing_at(x), smallest_normal});
  const bool doubted = run.meter.is_transparent() && run.meter.can_afford_a_value();
  if (!doubted && settles(run, x, -1, uncertainty) && settles(run, x, 1, uncertainty))
    return accepted;

  x = close_in(run, x, range);
  if (run.f.height(x) == -infinity || dives(run, x, -1) || dives(run, x, 1)) {
    return unbounded_ending(x);
  }
  return accepted;
}

}  // namespace nadir
