#include "strategy/heights.hpp"

#include "problem/differences.hpp"
#include "problem/enclosures.hpp"
#include "problem/objective.hpp"

namespace nadir {

bool is_clearly_lower(Meter& meter, Height a, Height b) {
  if (!std::isfinite(a.f) || a.f + least_noise(a.f) * (meter.precision() / eps) >= b.f)
    return false;
  if (!meter.is_transparent() || meter.enclosures().is_costly() || !std::isfinite(b.f)) return true;
  // Cancellation can make the error of a formula far more than its last digit.
  const Enclosure low = meter.enclosures().resolved(a.x, 0).f;
  const Enclosure high = meter.enclosures().resolved(b.x, 0).f;
  return low.is_defined() && (!high.is_defined() || low.value() < high.value());
}

bool beats_answer(Meter& meter, Height start, Height answer, const Tolerance& tolerance) {
  const auto is_near = [&](double from, double x) {
    return std::abs(x - from) <= tolerance.at(x) + sqrt_eps * typical_size(from);
  };
  return start.f < answer.f && !std::ranges::equal(start.x, answer.x, is_near) &&
         is_clearly_lower(meter, start, answer);
}

}  // namespace nadir
