// A black box's change of sign between neighbouring doubles, where f neither shrinks nor grows.
#include "probe/sampling.hpp"

namespace nadir {
namespace {

/// A step in f this small beside the values around it is rounding error, not a jump.
constexpr double faintest_jump = 0x1p-33;
/// Noise is sought within this share of the scale of x, and shows as more than so many swings.
constexpr double swing_radius = 1e-6;
constexpr int noisy_swings = 4;

/// Rounding error is tiny beside the values around it, or erratic where a jump is steady.
bool is_noise(const Run& run, Point lo, Point hi, double scale) {
  const double step = std::abs(hi.y - lo.y);
  std::array<double, 2> largest_nearby = {0, 0};
  std::vector<Point> close;
  int larger_outside = 0;  // less those that are smaller, as most are around a pole
  for (const Sample& sample : run.f.history()) {
    const double distance = std::abs(sample.x - lo.x);
    double& size = largest_nearby[sample.x <= lo.x ? 0 : 1];
    if (distance <= scale && std::isfinite(sample.f)) size = std::max(size, std::abs(sample.f));
    if (distance > swing_radius * scale && distance <= scale)
      larger_outside += std::abs(sample.f) > step ? 1 : -1;
    if (distance <= swing_radius * scale) close.push_back({sample.x, sample.f});
  }
  const auto [lesser, greater] = std::minmax(largest_nearby[0], largest_nearby[1]);
  if (larger_outside <= 0) return false;
  if (step <= faintest_jump * lesser) return true;
  std::sort(close.begin(), close.end(), [](Point a, Point b) { return a.x < b.x; });
  int swings = 0;
  for (std::size_t i = 1; i < close.size(); ++i)
    swings += std::abs(close[i].y - close[i - 1].y) > step / 16 ? 1 : 0;
  return swings > noisy_swings && step < greater / 100;
}

}  // namespace

/// Out to the nearest values that stand well clear of the noise, whose signs can be trusted.
std::optional<ScalarReport> root_in_noise(Run& run, Point lo, Point hi, double scale) {
  if (!is_noise(run, lo, hi, scale)) return std::nullopt;
  constexpr double clear_of_noise = 8;
  const double noise = clear_of_noise * std::abs(hi.y - lo.y);
  const double x = std::abs(lo.y) <= std::abs(hi.y) ? lo.x : hi.x;
  Range clear{lo.x, hi.x};
  for (const int side : {-1, 1}) {
    const auto place = [&](double reach) { return confine(x + side * reach, run.options.domain); };
    double far = scale;
    for (const Sample& sample : run.f.history()) {
      const double reach = side * (sample.x - x);
      if (reach > 0 && std::abs(sample.f) > noise) far = std::min(far, reach);
    }
    for (double near = hi.x - lo.x; far > clear_of_noise * near;) {
      const double middle = std::sqrt(near) * std::sqrt(far);
      (std::abs(run.f.value(place(middle))) <= noise ? near : far) = middle;
    }
    // A pole on a falling tail is small beside f on one side alone.
    if (strictly_inside(run.options.domain, place(far)) &&
        std::abs(run.f.value(place(far))) <= noise)
      return std::nullopt;
    (side < 0 ? clear.lo : clear.hi) = place(far);
  }
  return ScalarReport{blurred(Goal::root, x, std::max(x - clear.lo, clear.hi - x)), x, clear};
}

}  // namespace nadir
