// A black box's candidate is a minimum if Newton's step from it is negligible, and no probe is
// lower.
#include "linear/symmetric.hpp"
#include "probe/nearness.hpp"
#include "probe/survey.hpp"
#include "verify/accept.hpp"
#include "verify/descent.hpp"

namespace nadir {
namespace {

/// Values within this many of their last digits are not told apart: a sum of a few terms errs by
/// that.
constexpr double noise_units = 64;

/// Differences smooth over a kink or a pole, which shows as curvature that grows as steps shrink.
bool is_rough(Field& field, const Position& at, const Matrix& hessian, double noise) {
  constexpr double shorter = 8;
  const std::size_t n = at.x.size();
  for (std::size_t i = 0; i < n; ++i) {
    Vector step(n);
    step[i] = field.curvature_step(at, i) / shorter;
    const double bend =
        (field.value(moved(at.x, 1, step)) - at.f) + (field.value(moved(at.x, -1, step)) - at.f);
    if (!(std::abs(bend) <= shorter / 2 * std::abs(hessian(i, i)) * square(step[i]) + noise))
      return true;
  }
  return false;
}

}  // namespace

DescentEnding sampled_descent(Field& field, const SolveOptions& options,
                              const DescentCandidate& candidate) {
  DescentEnding stalled{
      {Status::stalled,
       "no step makes progress: f may have a kink, a pole or an edge here, or too few digits or "
       "too much noise for differences; try another start"},
      PointKind::not_stationary};
  const Position& at = candidate.at;
  // Printed digits are rounded once, where doubles are rounded at each operation.
  const double noise =
      (field.meter.precision() > eps ? 4 : noise_units) * field.least_noise_in(at.f);
  const Matrix hessian = field.hessian(at);
  if (is_rough(field, at, hessian, noise)) return stalled;

  const double doubt = std::sqrt(field.meter.precision());
  const std::vector<Axis> axes = principal_axes(hessian);
  Vector step(at.x.size());
  for (const Axis& axis : axes) {
    if (axis.curvature > doubt * stiffest(axes))
      step = moved(step, -dot(at.gradient, axis.direction) / axis.curvature, axis.direction);
  }
  const Vector scales = field.scales(at.x);
  bool within_tolerance = true;
  bool is_close = true;
  for (std::size_t i = 0; i < step.size(); ++i) {
    // At a flat minimum a Newton step covers only part of the way.
    within_tolerance = within_tolerance && 4 * std::abs(step[i]) <= candidate.tolerances[i];
    is_close = is_close && std::abs(step[i]) <= nearness::difference_step * scales[i];
  }
  const double fall = -dot(step, at.gradient);
  const bool by_gtol = candidate.halt == Halt::small_gradient && options.gtol > 0;
  if (!by_gtol && !within_tolerance &&
      (candidate.halt == Halt::short_step || !(is_close || fall <= noise)))
    return stalled;

  // What the Newton step would still gain is no sign of a saddle.
  const auto rise = [&](const Vector& y) {
    const double f = field.value(y);
    return std::isnan(f) ? Range{infinity, infinity}
                         : Range{f - at.f - noise, f - at.f + noise + 4 * fall};
  };
  const auto gradient_at = [&](const Vector& y) { return field.at(y).gradient; };
  const auto floor_rise = [&](Vector& y, std::span<const Axis> across) {
    const Vector gradient = gradient_at(y);
    for (const Axis& axis : across)
      y = moved(y, -dot(gradient, axis.direction) / axis.curvature, axis.direction);
    return rise(y);
  };
  const Survey found =
      survey({at.x, scales, at.gradient, hessian, rise, gradient_at, floor_rise, 8 * doubt});
  if (found.shape == Shape::slope)
    return {.verdict = stalled.verdict, .point = stalled.point, .next = found.lower};
  if (found.shape == Shape::saddle) {
    const bool is_peak = !axes.empty() && axes.back().curvature < 0;
    return {.verdict = is_peak ? peak_verdict : saddle_verdict,
            .point = is_peak ? PointKind::maximum : PointKind::saddle,
            .next = found.lower,
            .is_final = true};
  }
  if (found.shape == Shape::plain || found.shape == Shape::shelf)
    return {.verdict = levelling_verdict, .is_final = true};
  const PointKind kind = found.shape == Shape::bowl ? PointKind::minimum : PointKind::undetermined;
  if (by_gtol) return {accept("the gradient is at most {0:g}", {options.gtol}), kind};
  if (found.shape == Shape::trough)
    return {accept("f is so flat here that other points may be as good"), kind};
  // Values cannot place a minimum closer than where f has risen by its noise.
  double distance = 4 * largest_component(step);
  for (const Axis& axis : axes)
    distance = std::max(distance,
                        largest_component(axis.direction) * std::sqrt(2 * noise / axis.curvature));
  if (!std::isfinite(distance))
    return {accept("no probe around x is {lower}, but f is so flat that fewer digits of x hold"),
            kind};
  return {accept("values of f place the {minimum} within about {bound} of x", {distance}), kind};
}

}  // namespace nadir
