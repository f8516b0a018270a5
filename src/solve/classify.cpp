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

}  // namespace

bool is_negligible_step(double step, double x) {
  return std::abs(step) <= (x == 0 ? 4 * eps : sqrt_eps * std::abs(x));
}

Classification classify(Function& function, double x, Range domain, double gtol) {
  const Jet jet = function.jet(x);
  if (!std::isfinite(jet.f)) return {PointKind::undetermined, "f has no finite value here"};
  const double step = jet.df == 0 ? 0 : jet.df / jet.d2f;
  const bool level = gtol > 0 ? std::abs(jet.df) <= gtol : is_negligible_step(step, x);
  const double nearby = x == 0 ? 16 * eps : sqrt_eps * std::abs(x);
  if (level && std::isfinite(step)) {
    // Beside an inflection f'' is not quite zero, so its sign alone would mislead.
    const Classification sides =
        by_slopes_beside(function, x, std::max(nearby, 32 * std::abs(step)), domain);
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
    if (sides.kind == PointKind::minimum || sides.kind == PointKind::maximum) return sides;
  }
  if (std::isnan(jet.df)) return {PointKind::undetermined, "f' has no value here"};
  return {PointKind::not_stationary, "f' is not zero"};
}

}  // namespace nadir
