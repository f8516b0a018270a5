#include "solve/minima/stationary.hpp"

#include "solve/minima/walk.hpp"

namespace nadir {
namespace {

/// The nearest slope on one side of x that is neither 0 nor rounding noise. Its y is 0 if f is
/// level as far as a search goes, and NaN if there is no such side.
Point clear_slope(Run& run, double x, int side, double distance) {
  const Equation equation(run);
  const double scale = run.scale_at(x);
  for (distance = std::max(distance, 4 * eps * scale);; distance *= 16) {
    const double at = confine(x + side * distance, run.options.domain);
    if (at == x) return {x, not_a_number};
    const Point point = equation.at(at);
    if (std::isnan(point.y)) return point;
    if (point.y != 0) {
      if (!run.meter.has_exact_derivatives()) {
        if (std::abs(run.f.value(at) - run.f.value(x)) > 16 * least_noise(run.f.value(x)))
          return point;
      } else if (std::abs(run.f.precise(at, 1).value_or(0) - point.y) < std::abs(point.y) / 4) {
        return point;
      }
    }
    if (distance > 16 * scale || at != x + side * distance) return {at, 0};
  }
}

Ending by_sides(Run& run, double x, Point left, Point right, Verdict accepted) {
  const Range range{left.x, right.x};
  if (left.y == 0 || right.y == 0) {
    return {{Status::flat,
             "f is level beside {0:g}, so this need not be a {minimum}; try -m auto",
             {x}},
            x};
  }
  if (!(left.y > 0) && !(right.y < 0)) {
    if (x == run.options.domain.lo || x == run.options.domain.hi) return boundary_ending(x);
    if (run.meter.has_exact_derivatives())
      return unless_pole(run, {accepted, x, range, PointKind::minimum});
    // A difference changes sign anywhere within its step of a pole.
    const double step = 2e-5 * run.scale_at(x);
    const Range blurred{confine(std::min(range.lo, x - step), run.options.domain),
                        confine(std::max(range.hi, x + step), run.options.domain)};
    for (const double t : {0.0, 0.45, 0.55, 1.0}) run.f.value(part_way(blurred.lo, blurred.hi, t));
    const Ending checked = unless_pole(run, {accepted, x, blurred});
    return checked.verdict.ok() ? Ending{accepted, x, range, PointKind::minimum} : checked;
  }
  if (!(left.y < 0) && !(right.y > 0)) {
    return {{Status::wrong_curvature,
             "this is a {maximum}, not a {minimum}; start elsewhere, or try -m auto"},
            x,
            range,
            PointKind::maximum};
  }
  return {{Status::wrong_curvature,
           "f' is 0 here but keeps its sign: an inflection, not a {minimum}; start elsewhere, or "
           "try -m auto"},
          x,
          range,
          PointKind::inflection};
}

/// True if f' crosses 0 upward at `point` in a straight line, judged by two other slopes or by
/// one and a known f''.
bool crosses_upward_cleanly(Run& run, const Trail& trail, Point point) {
  const Point* nearest = nullptr;
  for (const Point& other : trail) {
    const double distance = std::abs(other.x - point.x);
    if (distance > 1024 * eps * std::abs(point.x) &&
        (nearest == nullptr || distance < std::abs(nearest->x - point.x)))
      nearest = &other;
  }
  if (nearest == nullptr || !std::isnormal(nearest->y) || !(slope_between(*nearest, point) > 0))
    return false;
  const Sample* sample = run.f.recall(nearest->x);
  if (sample == nullptr || sample->order < 2) {
    // A slope that underflows looks like a crossing too, but only from some way off.
    const bool close = std::abs(nearest->x - point.x) < 1e-7 * run.scale_at(point.x);
    return (point.y != 0 || close) && is_simple_crossing(trail, point);
  }
  // A Newton step always agrees with the f'' that it came from, so the one where it landed decides.
  const double slope = slope_between(*nearest, point);
  return std::abs(slope / (point.y == 0 ? run.f.curvature(point.x) : sample->d2f) - 1) < 0.1;
}

/// The verdict where f' vanishes like a multiple root, or is lost in noise.
Ending by_clear_sides(Run& run, double x, double distance) {
  const Point left = clear_slope(run, x, -1, distance);
  const Point right = clear_slope(run, x, 1, distance);
  const double reach = std::max(x - left.x, right.x - x);
  return by_sides(run, x, left, right,
                  {Status::converged, "f' changes sign within {0:.2g} of x", {reach}});
}

/// The true stationary point lies some way downhill or uphill of a slope within --gtol.
Ending by_sides_of_gtol(Run& run, Point point, const Trail& trail) {
  const Equation equation(run);
  const Verdict accepted{Status::converged, "|f'| is at most {0:g}", {run.options.gtol}};
  const int downhill = -sign_of(point.y);
  double reach =
      trail.size() > 1 ? std::abs(point.y / slope_between(trail.back(), trail.back(1))) : 0;
  if (!(reach > 0 && reach < run.scale_at(point.x))) reach = 1e-4 * run.scale_at(point.x);
  for (int tries = 0; tries < 4; ++tries) {
    reach *= 4;
    for (const int side : {downhill, -downhill}) {
      const Point beside = equation.at(confine(point.x + side * reach, run.options.domain));
      if (opposite_signs(beside.y, point.y)) {
        return side > 0 ? by_sides(run, point.x, point, beside, accepted)
                        : by_sides(run, point.x, beside, point, accepted);
      }
    }
  }
  return {{Status::wrong_curvature,
           "|f'| is within --gtol, but f' does not change sign nearby, so this is no {minimum}; "
           "try -m auto"},
          point.x,
          {},
          PointKind::undetermined};
}

/// Moves the ends inward, past any that is undefined or slopes the wrong way, by halving towards
/// the lower values.
std::optional<Ending> find_opposite_slopes(Run& run, Point& lo, Point& hi) {
  const Equation equation(run);
  for (int halvings = 0; halvings < 200 && holds_a_double({lo.x, hi.x}); ++halvings) {
    if (lo.y < 0 && hi.y > 0) return std::nullopt;
    const bool from_left = run.f.height(lo.x) <= run.f.height(hi.x);
    const Point low = from_left ? lo : hi;
    const Range range{lo.x, hi.x};
    const bool slopes_outward = from_left ? low.y > 0 : low.y < 0;
    if (slopes_outward && low.x == end_of(run.options.domain, from_left ? -1 : 1)) {
      return run.f.height(low.x) == -infinity ? unbounded_ending(low.x) : boundary_ending(low.x);
    }
    if (run.has_started()) run.check_iteration_budget();
    const Point middle = equation.at(halvings < 60 ? halfway(lo.x, hi.x) : split_point(range));
    const bool lower = run.f.height(middle.x) <= run.f.height(low.x);
    const bool go_left = lower && (middle.y > 0 || middle.y < 0) ? middle.y > 0 : from_left;
    (go_left ? hi : lo) = middle;
    run.record(steps::bracket, middle.x, Range{lo.x, hi.x});
  }
  return judge_minimum(run, lowest_in(run, {lo.x, hi.x}), {lo.x, hi.x});
}

}  // namespace

Ending judge_small_slope(Run& run, Point point, const Trail& trail) {
  if (point.y != 0) return by_sides_of_gtol(run, point, trail);
  if (run.meter.has_exact_derivatives() && strictly_inside(run.options.domain, point.x) &&
      crosses_upward_cleanly(run, trail, point)) {
    return {
        {Status::converged, "f' is exactly 0, and changes sign"}, point.x, {}, PointKind::minimum};
  }
  return by_clear_sides(run, point.x, 0);
}

Ending judge_slope_crossing(Bracket& bracket) {
  Run& run = bracket.equation.run;
  const Range range = bracket.range();
  if (bracket.has_landed()) {
    const Point last = bracket.last();
    if (std::isnan(last.y)) {  // a cusp, or a hole
      if (std::isnan(run.f.value(last.x))) {
        return {
            {Status::not_finite, "f is undefined at {0:g}; try -m auto", {last.x}}, last.x, range};
      }
      return judge_minimum(run, last.x, {last.x, last.x});
    }
    return judge_small_slope(run, last, bracket.trail);
  }
  // Where f jumps, the end with the smaller slope may be the higher one.
  const double gap = run.f.height(bracket.best().x) - run.f.height(bracket.worst().x);
  const double x = gap > 1e6 * least_noise(run.f.value(bracket.worst().x)) ? bracket.worst().x
                                                                           : bracket.best().x;
  if (!crosses_upward_cleanly(run, bracket.trail, bracket.best()))
    return by_clear_sides(run, x, width(range));
  return by_sides(
      run, x, bracket.lo(), bracket.hi(),
      holds_a_double(range)
          ? Verdict{Status::converged, "f' changes sign within {0:.2g} of x", {width(range)}}
          : Verdict{Status::converged, "f' changes sign between neighbouring doubles"});
}

Ending by_slopes(Run& run, Range interval, Narrowing narrowing) {
  const Equation equation(run);
  Point lo = equation.at(interval.lo);
  Point hi = equation.at(interval.hi);
  if (std::optional<Ending> ending = find_opposite_slopes(run, lo, hi)) return *ending;
  Bracket bracket(equation, lo, hi);
  narrowing(bracket);
  return judge_slope_crossing(bracket);
}

}  // namespace nadir
