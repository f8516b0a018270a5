// A black box's candidate is a minimum if Newton's step from it is negligible, and no probe is
// lower.
#include "probe/sampled_descent.hpp"
#include "linear/symmetric.hpp"
#include "probe/nearness.hpp"
#include "probe/survey.hpp"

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

FieldReport sampled_descent(Field& field, const SolveOptions& options,
                            const DescentCandidate& candidate) {
  FieldReport stalled{{Refusal::rough_values}, PointKind::not_stationary};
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
    return {.grounds = stalled.grounds, .point = stalled.point, .next = found.lower};
  if (found.shape == Shape::saddle) {
    const bool is_peak = !axes.empty() && axes.back().curvature < 0;
    return {.grounds = {is_peak ? Refusal::peak : Refusal::saddle},
            .point = is_peak ? PointKind::maximum : PointKind::saddle,
            .next = found.lower,
            .is_final = true};
  }
  if (found.shape == Shape::plain || found.shape == Shape::shelf)
    return {.grounds = {Refusal::levels_off}, .is_final = true};
  const PointKind kind = found.shape == Shape::bowl ? PointKind::minimum : PointKind::undetermined;
  if (by_gtol) return {{Answer::small_gradient, {options.gtol}}, kind};
  if (found.shape == Shape::trough) return {{Answer::trough_in_values}, kind};
  // Values cannot place a minimum closer than where f has risen by its noise.
  double distance = 4 * largest_component(step);
  for (const Axis& axis : axes) {
    const double own_step = 4 * std::abs(dot(at.gradient, axis.direction)) / axis.curvature;
    distance = std::max(distance, largest_component(axis.direction) *
                                      std::max(std::sqrt(2 * noise / axis.curvature), own_step));
  }
  if (!std::isfinite(distance)) return {{Answer::flat_bowl_in_values}, kind};
  return {{Answer::bowl_in_values, {distance}}, kind};
}

}  // namespace nadir
