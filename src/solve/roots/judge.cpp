#include "solve/roots/judge.hpp"

namespace nadir {
namespace {

/// The nearest point of the trail that lies at least `distance` beyond an end.
std::optional<Point> point_beyond(const Trail& trail, Point end, int side, double distance) {
  std::optional<Point> nearest;
  for (const Point& point : trail) {
    if (side * (point.x - end.x) >= distance && std::isfinite(point.y) &&
        (!nearest || side * (point.x - nearest->x) < 0)) {
      nearest = point;
    }
  }
  return nearest;
}

/// True if f, continued in a line from each side, reaches zero at about the bracket.
bool heads_for_zero(const Bracket& bracket) {
  const double reach = std::max(4 * width(bracket.range()), 1024 * eps * std::abs(bracket.lo().x));
  const auto fall_towards = [&](Point end, int side) -> std::optional<double> {
    const std::optional<Point> outer = point_beyond(bracket.trail, end, side, reach);
    if (!outer) return std::nullopt;
    return sign_of(end.y) * (outer->y - end.y) * (reach / std::abs(outer->x - end.x));
  };
  const std::optional<double> left = fall_towards(bracket.lo(), -1);
  const std::optional<double> right = fall_towards(bracket.hi(), 1);
  if (!left && !right) return false;
  return std::abs(bracket.lo().y) <= (left ? *left : *right) &&
         std::abs(bracket.hi().y) <= (right ? *right : *left);
}

/// |f| at an end of a bracket that cannot shrink, as a fraction of |f| a little way off.
double shrinkage(Bracket& bracket, Point end, int side) {
  const double near = 0x1p12 * std::max(width(bracket.range()), smallest_normal);
  std::optional<Point> outer = point_beyond(bracket.trail, end, side, near);
  if (!outer || std::abs(outer->x - end.x) > 0x1p12 * near) {
    const double x = confine(end.x + side * 16 * near, bracket.equation.run.options.domain);
    if (x == end.x) return not_a_number;
    outer = bracket.equation.at(x);
  }
  return std::abs(end.y / outer->y);
}

/// Rounding error is tiny beside the values around it, or erratic where a jump is steady.
bool is_rounding_noise(const Bracket& bracket) {
  const double x = bracket.best().x;
  const double scale = bracket.equation.run.scale_at(x);
  const double gap = std::abs(bracket.hi().y - bracket.lo().y);
  std::array<double, 2> largest_nearby = {0, 0};
  std::vector<Point> close;
  for (const Point& point : bracket.trail) {
    const double distance = std::abs(point.x - x);
    double& size = largest_nearby[point.x < x ? 0 : 1];
    if (distance <= scale && std::isfinite(point.y)) size = std::max(size, std::abs(point.y));
    if (distance <= 1e-6 * scale) close.push_back(point);
  }
  if (gap <= 0x1p-33 * std::min(largest_nearby[0], largest_nearby[1])) return true;
  std::sort(close.begin(), close.end(), [](Point a, Point b) { return a.x < b.x; });
  int swings = 0;
  for (std::size_t i = 1; i < close.size(); ++i) {
    if (std::abs(close[i].y - close[i - 1].y) > gap / 16) ++swings;
  }
  return swings > 4 && gap < std::max(largest_nearby[0], largest_nearby[1]) / 100;
}

Verdict crossing_verdict(const Bracket& bracket) {
  const Range range = bracket.range();
  if (!holds_a_double(range)) {
    return {Status::converged, "f changes sign between neighbouring doubles"};
  }
  return {Status::converged, "f changes sign within {0:.2g} of x", {width(range)}};
}

/// The verdict on a bracket of neighbouring doubles that f does not plainly cross.
Verdict judge_last_step(Bracket& bracket) {
  const double x = simplest_in(bracket.range());
  const double left = shrinkage(bracket, bracket.lo(), -1);
  const double right = shrinkage(bracket, bracket.hi(), 1);
  const bool infinite = std::isinf(bracket.lo().y) || std::isinf(bracket.hi().y);
  if (!infinite && !(left > 0.7) && !(right > 0.7) && (left <= 0.7 || right <= 0.7)) {
    return crossing_verdict(bracket);
  }
  // A logarithm passes through 0 on its way to infinity, even between two doubles.
  const double finite_side = std::isinf(bracket.lo().y) ? right : left;
  if (infinite && std::isfinite(bracket.best().y) && finite_side < 0.9)
    return crossing_verdict(bracket);
  const Range range = bracket.range();
  if (!infinite &&
      (bracket.equation.run.f.is_proved_continuous(range) || is_rounding_noise(bracket))) {
    return {Status::converged, "f changes sign at x, where it is no more than rounding noise"};
  }
  if (infinite || left > 1.1 || right > 1.1) {
    return {Status::pole,
            "f changes sign at a pole near {0:.10g}, which is no root; keep --in to one side of it",
            {x}};
  }
  return {Status::jump,
          "f jumps from {0:.4g} to {1:.4g} at x without passing through 0; keep --in to one side "
          "of it",
          {bracket.lo().y, bracket.hi().y}};
}

/// Beside a jump at 0 whose one side tends to zero, that side underflows to an exact zero.
std::optional<Ending> underflow_at_a_jump(Run& run, double x) {
  if (x == 0 || std::abs(x) > 1e-100 * std::max(std::abs(run.start()), run.scale_at(0)))
    return std::nullopt;
  const double near_side = run.f.value(confine(2 * x, run.options.domain));
  const double far_side = run.f.value(confine(-x, run.options.domain));
  if (!(std::abs(near_side) < 1e-50 * std::abs(far_side)) || std::abs(far_side) < 1e-200)
    return std::nullopt;
  return Ending{{Status::jump,
                 "f only tends to 0 at a jump, from {0:.4g}; keep --in to one side of it",
                 {far_side}},
                x};
}

Ending judge_landing(Bracket& bracket) {
  const Point last = bracket.last();
  if (last.y == 0) {
    return underflow_at_a_jump(bracket.equation.run, last.x)
        .value_or(Ending{{Status::converged, "f is exactly 0"}, last.x, bracket.range()});
  }
  if (std::isnan(last.y)) {
    // A single undefined point may be the very pole or jump, as in x/abs(x).
    Bracket around(bracket.equation, bracket.equation.at(neighbour(last.x, -1)),
                   bracket.equation.at(neighbour(last.x, 1)));
    if (opposite_signs(around.lo().y, around.hi().y)) {
      const Verdict verdict = judge_last_step(around);
      if (!verdict.ok()) return {verdict, last.x, around.range()};
    }
    return {{Status::not_finite,
             "f is undefined at {0:g}, inside the bracket; keep --in to one side of it",
             {last.x}},
            last.x,
            bracket.range()};
  }
  return {{Status::converged, "|f| is at most {0:g}", {bracket.equation.small_enough()}},
          last.x,
          bracket.range()};
}

/// A jump or a pole can hide in a wide bracket, however straight f looks from outside.
bool may_hide_a_break(Bracket& bracket) {
  Run& run = bracket.equation.run;
  return run.meter.is_transparent() &&
         width(bracket.range()) > 1e-9 * run.scale_at(bracket.lo().x) &&
         !run.f.is_proved_continuous(bracket.range());
}

Ending judge_as_computed(Bracket& bracket) {
  Run& run = bracket.equation.run;
  if (bracket.has_landed()) return judge_landing(bracket);
  const bool cannot_break = run.meter.is_transparent() && !run.meter.uncounted().may_break();
  if (std::isfinite(bracket.best().y) &&
      (cannot_break || (heads_for_zero(bracket) ? !may_hide_a_break(bracket)
                                                : run.f.is_proved_continuous(bracket.range())))) {
    return {crossing_verdict(bracket), bracket.best().x, bracket.range()};
  }
  // A root as steep as a cube root's never heads for zero in a line, but f does keep shrinking.
  const double first_size = std::abs(bracket.worst().y);
  const auto is_root = [&] {
    return (heads_for_zero(bracket) ||
            (first_size < infinity && std::abs(bracket.worst().y) < first_size / 4)) &&
           !may_hide_a_break(bracket);
  };
  while (holds_a_double(bracket.range())) {
    run.check_iteration_budget();
    bracket.probe(split_point(bracket.range()));
    bracket.record(steps::check);
    if (bracket.has_landed()) return judge_landing(bracket);
    if (is_root()) return {crossing_verdict(bracket), bracket.best().x, bracket.range()};
  }
  const bool root = heads_for_zero(bracket);
  return {root ? crossing_verdict(bracket) : judge_last_step(bracket), bracket.best().x,
          bracket.range()};
}

/// True if f is not 0 a short way to each side of x.
bool is_isolated_zero(Run& run, double x) {
  const Range domain = run.options.domain;
  if (std::abs(x) == std::numeric_limits<double>::max()) return false;  // a tail has overflowed
  // At an end, only the shortness of the stretch of zeros tells a root from the start of a tail.
  const double tolerance = run.options.tolerance.at(x);
  const double nearest = std::max(tolerance, 1e-7 * run.scale_at(x));
  const double farthest =
      strictly_inside(domain, x) ? 1e5 * nearest : std::max(tolerance, 1e-4 * run.scale_at(x));
  const auto first_nonzero = [&](int side) -> std::optional<Point> {
    for (double distance = nearest; distance <= farthest; distance *= 300) {
      const double beside = confine(x + side * distance, domain);
      if (beside == x || run.f.value(beside) != 0) return Point{beside, run.f.value(beside)};
    }
    return std::nullopt;
  };
  const std::optional<Point> left = first_nonzero(-1);
  const std::optional<Point> right = left ? first_nonzero(1) : left;
  if (!left || !right) return false;
  if (run.meter.is_transparent() || x == run.start() || !strictly_inside(domain, x)) return true;
  // A search can stumble on a zero in a tail of rounding noise, where f does not grow farther off.
  const auto grows_beyond = [&](Point near) {
    const double reach = std::max(8 * std::abs(near.x - x), 0.03 * run.scale_at(x));
    return std::abs(run.f.value(confine(x + std::copysign(reach, near.x - x), domain))) >
           6 * std::abs(near.y);
  };
  return grows_beyond(*left) || grows_beyond(*right);
}

}  // namespace

Ending judge_crossing(Bracket& bracket) {
  Ending ending = judge_as_computed(bracket);
  // Noise of a few units cannot keep to a line over a tenfold distance, close to the root.
  const Point root = bracket.has_landed() ? bracket.last() : bracket.best();
  ending.is_simple_crossing =
      bracket.equation.run.meter.is_transparent() && bracket.trail.size() > 3 &&
      std::abs(bracket.trail.back(1).x - root.x) < 1e-6 * std::abs(root.x) &&
      is_simple_crossing(bracket.trail, root, 10);
  return ending;
}

Ending judge_small_value(Run& run, Point point) {
  if (run.options.ftol > 0) {
    return {{Status::converged, "|f| is at most {0:g}", {run.options.ftol}}, point.x};
  }
  if (const std::optional<Ending> jump = underflow_at_a_jump(run, point.x)) return *jump;
  if (is_isolated_zero(run, point.x) || run.f.precise(point.x, 0) == 0.0) {
    return {{Status::converged, "f is exactly 0"}, point.x};
  }
  return {{Status::flat,
           "f comes out as 0 all around {0:g}, as a tail does when it underflows or is rounded "
           "away; narrow --in, or use --all",
           {point.x}},
          point.x};
}

bool touches_zero(const Equation& equation, Point point) {
  Run& run = equation.run;
  const double size = std::abs(point.y);
  const auto size_at = [&](double distance) {
    const double x = confine(point.x + distance, run.options.domain);
    return x == point.x ? not_a_number : std::abs(equation.at(x).y);
  };
  const bool is_noise =
      equation.is_for_root() && size > smallest_normal && size <= run.f.rounding_error(point.x);
  if (!is_noise) {
    // Sixteen doubles away, even a square root has grown fourfold.
    const double left = size_at(-16 * spacing_at(point.x));
    const double right = size_at(16 * spacing_at(point.x));
    if (left < 2 * size || right < 2 * size || (std::isnan(left) && std::isnan(right)))
      return false;
  }
  // Where x is so large that f is all rounding error, nothing nearby stands far above it.
  const double scale = run.scale_at(point.x);
  for (const double distance : {1e-4, -1e-4, 1e-1, -1e-1}) {
    if (size_at(distance * scale) > 1e6 * size) return true;
  }
  return false;
}

}  // namespace nadir
