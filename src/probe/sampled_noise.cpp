// A black box's change of sign that is lost in rounding error or noise.
#include "probe/nearness.hpp"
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

/// A value is clear of noise at this many times its size.
constexpr double clear_of_noise = 8;
/// A pole, or a jump against the slope, turns f twice. Noise turns it at two values in three.
constexpr int noisy_turns = 3, most_pairs_of_probes = 5;

int turns_in(std::vector<Point> points) {
  std::ranges::sort(points, {}, &Point::x);
  int turns = 0;
  for (std::size_t i = 2; i < points.size(); ++i)
    turns +=
        opposite_signs(points[i].y - points[i - 1].y, points[i - 1].y - points[i - 2].y) ? 1 : 0;
  return turns;
}

/// True unless the values so far show f running through the bracket as it does farther out: without
/// a turn, and either about as steeply or over many samples.
bool may_be_noisy(const Run& run, Point lo, Point hi, double scale) {
  constexpr double well_clear = 64, much_steeper = 4;
  // Noise leaves a dozen values in order less than once in 100,000 times, even with their signs
  // given.
  constexpr std::size_t telling_samples = 12;
  const double step = std::abs(hi.y - lo.y);
  const double asked = std::max(
      {hi.x - lo.x, run.options.tolerance.at(lo.x), nearness::all_digits * std::abs(lo.x)});
  double blur = 0;  // how far the line to the nearest clear value takes to rise by that step
  double nearest = infinity;
  std::vector<Point> near;
  for (const Sample& sample : run.f.history()) {
    const double distance = std::abs(sample.x - lo.x);
    if (distance <= nearness::same_solution * scale) near.push_back({sample.x, sample.f});
    if (!(std::abs(sample.f) > well_clear * step) || distance > nearest) continue;
    nearest = distance;
    blur = step * (distance / std::abs(sample.f));
  }
  const auto distance = [&](Point one) { return std::abs(one.x - lo.x); };
  std::ranges::sort(near, {}, distance);
  near.resize(std::min(near.size(), telling_samples));
  if (turns_in(near) > 0)
    return std::ranges::any_of(near, [&](Point one) { return distance(one) > asked; }) ||
           blur > asked;
  return blur > much_steeper * asked &&
         (near.size() < telling_samples || distance(near.back()) > blur);
}

/// The size of the noise, if values that are spaced as the bracket's ends are erratic.
std::optional<double> erratic_size(Run& run, Point lo, Point hi) {
  const double spacing = std::max(hi.x - lo.x, nearness::all_digits * std::abs(lo.x));
  std::vector<Point> points = {lo, hi};
  for (int k = 1; k <= most_pairs_of_probes && turns_in(points) < noisy_turns; ++k) {
    if (k > 2 && turns_in(points) == 0) return std::nullopt;
    for (const double x : {lo.x - k * spacing, hi.x + k * spacing}) {
      if (contains(run.options.domain, x) && run.meter.can_afford_a_value())
        points.push_back({x, run.f.value(x)});
    }
  }
  std::ranges::sort(points, {}, &Point::x);
  double size = 0;
  double largest_fall = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    size = std::max({size, std::abs(points[i].y), std::abs(points[i - 1].y)});
    largest_fall = std::max(largest_fall, sign_of(lo.y) * (points[i].y - points[i - 1].y));
  }
  // A jump may have noise on it too, but stands clear of that.
  const bool is_erratic =
      turns_in(points) >= noisy_turns && std::abs(hi.y - lo.y) <= clear_of_noise * largest_fall;
  return is_erratic ? std::optional(size) : std::nullopt;
}

/// Out to the nearest values that stand well clear of noise of this size, whose signs can be
/// trusted.
std::optional<ScalarReport> widened(Run& run, Point lo, Point hi, double size, double scale) {
  const double noise = clear_of_noise * size;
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

}  // namespace

std::optional<ScalarReport> root_in_rounding(Run& run, Point lo, Point hi, double scale) {
  return is_noise(run, lo, hi, scale) ? widened(run, lo, hi, std::abs(hi.y - lo.y), scale)
                                      : std::nullopt;
}

std::optional<ScalarReport> root_in_noise(Run& run, Point lo, Point hi, double scale) {
  const std::optional<double> size =
      may_be_noisy(run, lo, hi, scale) ? erratic_size(run, lo, hi) : std::nullopt;
  const auto is_clear = [&](const Sample& sample) {
    return std::abs(sample.f) > clear_of_noise * *size;
  };
  if (!size || std::none_of(run.f.history().begin(), run.f.history().end(), is_clear))
    return std::nullopt;
  return widened(run, lo, hi, *size, scale);
}

}  // namespace nadir
