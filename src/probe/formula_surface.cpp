#include "probe/formula_surface.hpp"

namespace nadir {
namespace {

/// Close to x each step across a valley gains nearly the digits of a double, so these gain all
/// that the precision has.
constexpr int most_crossing_steps = WorkingPrecision::high / std::numeric_limits<double>::digits;

FastInterval in_units(const Quadratic& at, const Interval& y) {
  return as_fast(at.unit ? y / *at.unit : y);
}

/// The height of a valley's floor near `y`. The steps are not rounded to doubles, which would hide
/// a tail such as that of (x - y)^2 + exp(x + y) under the rounding of x - y. The last step's gain
/// is the error that is left.
Interval floor_near(const Enclosures& f, const Quadratic& units, Vector& y,
                    std::span<const Axis> across) {
  const WorkingPrecision precision(WorkingPrecision::high);
  std::vector<Interval> point(y.begin(), y.end());
  for (int steps = 0;; ++steps) {
    const BoxEnclosure<Interval> at = f.over_box(point, 1);
    if (at.gradient.empty()) return Interval::whole();
    Interval gain;
    for (std::size_t i = 0; i < y.size(); ++i) y[i] = point[i].nearest();
    for (const Axis& axis : across) {
      Interval slope;
      for (std::size_t i = 0; i < y.size(); ++i) slope = slope + at.gradient[i] * axis.direction[i];
      const Interval step = slope / (units.unit.value_or(1.0) * axis.curvature);
      gain = gain + abs(step * slope);
      for (std::size_t i = 0; i < y.size(); ++i)
        point[i] = (point[i] - step * axis.direction[i]).middle();
    }
    if (steps == most_crossing_steps || gain <= abs(at.f.value()) * (eps * eps))
      return hull(at.f.value() - gain, at.f.value());
  }
}

}  // namespace

Surface surface_of(const Enclosures& f, const Quadratic& at, const Vector& scales) {
  const std::size_t n = at.x.size();
  const Quadratic units{.x = at.x, .unit = at.unit};
  const auto rise = [f, units, level = f.resolved(at.x, 0).f.value()](const Vector& y) {
    const WorkingPrecision precision(WorkingPrecision::high);
    const Enclosure there = f.resolved(y, 0).f;
    return there.is_defined() ? in_units(units, there.value() - level).outward()
                              : Range{infinity, infinity};
  };
  const auto gradient_at = [f, units](const Vector& y) {
    const WorkingPrecision precision(WorkingPrecision::medium);
    Box gradient;
    for (const Interval& slope : f.resolved(y, 1).gradient)
      gradient.push_back(in_units(units, slope));
    return gradient.empty() ? Vector(y.size(), not_a_number) : middles(gradient);
  };
  const auto floor_rise = [f, units](Vector& y, std::span<const Axis> across) {
    const WorkingPrecision precision(WorkingPrecision::high);
    Vector x = units.x;
    return in_units(units, floor_near(f, units, y, across) - floor_near(f, units, x, across))
        .outward();
  };
  constexpr double eigenvalue_error = 64 * eps;
  return {at.x,
          scales,
          at.gradient.empty() ? Vector(n) : at.gradient,
          at.hessian.empty() ? Matrix(n, n) : at.hessian,
          rise,
          gradient_at,
          floor_rise,
          eigenvalue_error};
}

std::optional<Vector> lower_close_by(const Surface& surface, double noise) {
  std::optional<Vector> lowest;
  double fall = 0;
  double relief = 0;
  for (const double share : {1e-5, -1e-5, 1e-6, -1e-6, 1e-7, -1e-7}) {
    for (std::size_t i = 0; i < surface.x.size(); ++i) {
      Vector y = surface.x;
      y[i] += share * surface.scales[i];
      const double rise = surface.rise(y).hi;
      if (std::isfinite(rise)) relief = std::max(relief, std::abs(rise));
      if (-rise <= fall) continue;
      fall = -rise;
      lowest = std::move(y);
    }
  }
  return fall > noise + sqrt_eps * relief ? lowest : std::nullopt;
}

std::optional<Vector> lower_along_valleys(const Enclosures& f, const Vector& x,
                                          const Vector& scales, double noise) {
  constexpr int most_nudges = 8;
  Matrix beside;
  for (int nudges = 0; nudges < most_nudges && beside.empty(); ++nudges) {
    Vector y = x;
    for (std::size_t i = 0; i < y.size(); ++i)
      y[i] += sqrt_eps * scales[i] * std::sin(static_cast<double>(i + 1) * nudges * (nudges + 1));
    const Vector hessian = middles(f.over_box(as_box(y), 2).hessian);
    if (all_finite(hessian)) beside = Matrix::square(hessian);
  }
  if (beside.empty()) return std::nullopt;
  Surface surface = surface_of(f, {x, {}, beside}, scales);
  // Newton's steps to the floor may cross the break, so only the true height where they end counts.
  surface.rise = [rise = surface.rise, noise](const Vector& y) {
    return (FastInterval(rise(y)) + noise).outward();
  };
  surface.floor_rise = [rise = surface.rise, cross = surface.floor_rise](
                           Vector& y, std::span<const Axis> across) {
    cross(y, across);
    return all_finite(y) ? rise(y) : Range{infinity, infinity};
  };
  return survey(surface).lower;
}

}  // namespace nadir
