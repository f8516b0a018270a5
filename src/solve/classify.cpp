#include "solve/classify.hpp"

namespace nadir {
namespace {

/// The sign of f' on one side of x: at `distance`, or farther out if it is zero there.
int slope_beside(Function& function, double x, double distance, Range domain) {
  for (int tries = 0; tries < 3 && contains(domain, x + distance); ++tries, distance *= 100) {
    if (const int sign = sign_of(function.precise(x + distance, 1).value_or(0))) return sign;
  }
  return 0;
}

Classification by_slopes_beside(Function& function, double x, double distance, Range domain) {
  const int left = slope_beside(function, x, -distance, domain);
  const int right = slope_beside(function, x, distance, domain);
  if (left < 0 && right > 0) return {PointKind::minimum, "f' goes from negative to positive"};
  if (left > 0 && right < 0) return {PointKind::maximum, "f' goes from positive to negative"};
  if (left == 0 || right == 0) return {PointKind::undetermined, "f is level or undefined beside x"};
  return {PointKind::inflection, "f' has one sign on both sides"};
}

bool jumps_at(Function& function, double x, Range domain) {
  if (!function.may_break() || !function.is_on_seam({&x, 1})) return false;
  const double f = function.value_at(x);
  const auto change = [&](double distance) {
    return std::abs(function.value_at(confine(x + distance * std::max(std::abs(x), 1e-3), domain)) -
                    f);
  };
  const double noise = 1e3 * function.rounding_error({&x, 1});
  return change(1e-12) > 0.9 * change(1e-9) + noise || change(-1e-12) > 0.9 * change(-1e-9) + noise;
}

/// True at a kink or in noise; false beside a pole, or where f only swings fast.
bool turns_within_rounding(Function& function, double x, double reach, Range domain) {
  const double f = function.value_at(x);
  const auto rise = [&](double distance) {
    return function.value_at(confine(x + distance, domain)) - f;
  };
  const double noise = 4 * function.rounding_error({&x, 1});
  const double relief = std::fmax(std::abs(rise(-1e4 * reach)), std::abs(rise(1e4 * reach)));
  return std::fmax(std::abs(rise(-reach)), std::abs(rise(reach))) <= 0.1 * relief + noise;
}

}  // namespace

bool is_negligible_step(Function& function, const Vector& x, const Vector& step, double gain,
                        double size) {
  const double length = largest_component(step);
  if (!(length <= (size == 0 ? 4 * eps : sqrt_eps * size))) return false;
  if (length == 0) return true;
  // Beside a pole, or where f swings fast, a Newton step is short too, but it changes f a great
  // deal.
  const double f = function.value(x);
  double relief = 0;
  for (const double side : {-1e-4, 1e-4}) {
    relief = std::fmax(
        relief,
        std::abs(function.value(moved(x, side * (size == 0 ? 1 : size), scaled(1 / length, step))) -
                 f));
  }
  return std::abs(gain) <= 1e-4 * relief + eps * std::abs(f);
}

Classification classify(Function& function, double x, Range domain, double gtol) {
  const Jet jet = function.jet(x);
  if (!std::isfinite(jet.f)) return {PointKind::undetermined, "f has no finite value here"};
  if (jumps_at(function, x, domain)) return {PointKind::undetermined, "f jumps here"};
  const double true_slope = jet.df == 0 && jet.d2f == 0 ? function.precise(x, 1).value_or(0) : 0;
  if (true_slope != 0 && std::abs(true_slope) < smallest_normal &&
      by_slopes_beside(function, x, sqrt_eps * std::abs(x), domain).kind == PointKind::inflection) {
    return {PointKind::not_stationary, "f' is not zero, but too small for a double"};
  }
  const double step = jet.df == 0 ? 0 : jet.df / jet.d2f;
  const bool level = gtol > 0
                         ? std::abs(jet.df) <= gtol
                         : is_negligible_step(function, {x}, {step}, step * jet.df, std::abs(x));
  const double nearby = x == 0 ? 16 * eps : sqrt_eps * std::abs(x);
  // At the edge of a square root the step is short because f' is huge, not because it vanishes.
  const auto is_steeper = [&](double at) {
    return contains(domain, at) && std::abs(function.jet(at).df) > std::abs(jet.df);
  };
  const double clear = std::max(nearby, 32 * std::abs(step));
  if (level && std::isfinite(step) &&
      (gtol > 0 || step == 0 || is_steeper(x - clear) || is_steeper(x + clear))) {
    // Beside an inflection f'' is not quite zero, so its sign alone would mislead.
    const Classification sides = by_slopes_beside(function, x, clear, domain);
    if (sides.kind == PointKind::inflection || jet.d2f == 0 || !std::isfinite(jet.d2f))
      return sides;
    if (sides.kind != PointKind::maximum && jet.d2f > 0) {
      return {PointKind::minimum, "f' = 0 and f'' > 0"};
    }
    if (sides.kind != PointKind::minimum && jet.d2f < 0) {
      return {PointKind::maximum, "f' = 0 and f'' < 0"};
    }
    return sides;
  }
  // At a kink the slope jumps, and at a flat point it may be all rounding error.
  const auto slope_holds = [&](double at) {
    return !contains(domain, at) || std::abs(function.jet(at).df - jet.df) < std::abs(jet.df) / 4;
  };
  if (!slope_holds(x - nearby) || !slope_holds(x + nearby)) {
    const Classification sides = by_slopes_beside(function, x, nearby, domain);
    const bool turns = sides.kind == PointKind::minimum || sides.kind == PointKind::maximum;
    if (turns && turns_within_rounding(function, x, nearby, domain)) return sides;
  }
  if (std::isnan(jet.df)) return {PointKind::undetermined, "f' has no value here"};
  return {PointKind::not_stationary, "f' is not zero"};
}

}  // namespace nadir
