// Clarke's condition, that 0 is a mean of nearby gradients, tested on a bundle of them as in Burke,
// Lewis and Overton, "A robust gradient sampling algorithm", SIAM Journal on Optimization 15
// (2005).
#include "verify/kinks.hpp"

#include "problem/matrix.hpp"

namespace nadir {
namespace {

/// A mean this small beside the steepest gradient is 0: along a crease f then falls by the square
/// of that, which is rounding error.
constexpr double balance = 1e-7;
/// The share of the fall that the mean predicts which a step must give.
constexpr double sufficient_fall = 0.1;

KinkTest test_within(const Surface& surface, double radius, double noise) {
  const auto by_scales = [&](Vector v) {
    for (std::size_t i = 0; i < v.size(); ++i) v[i] *= surface.scales[i];
    return v;
  };
  // In theory n + 1 gradients suffice, but each is only the best guess so far.
  const std::size_t most = 4 * surface.x.size() + 20;
  std::vector<Vector> bundle;
  double steepest = 0;
  Vector y = surface.x;
  for (std::size_t i = 0; i < y.size(); ++i)
    y[i] += radius * surface.scales[i] * std::sin(static_cast<double>(i + 1)) / 1024;
  while (bundle.size() < most) {
    const Vector gradient = surface.gradient_at(y);
    if (!all_finite(gradient)) break;
    steepest = std::max(steepest, length(bundle.emplace_back(by_scales(gradient))));
    const Vector mean = shortest_mean(bundle);
    if (length(mean) <= balance * steepest) return {true, {}};
    y = moved(surface.x, -radius / length(mean), by_scales(mean));
    if (surface.rise(y).hi < -noise - sufficient_fall * radius * length(mean))
      return {false, stride_on(surface, y)};
  }
  return {};
}

}  // namespace

KinkTest test_kink(const Surface& surface, double noise) {
  for (const double share : {0.01, 0.1, 1.0}) {
    KinkTest test = test_within(surface, share * widest_kink, noise);
    if (test.balanced || test.lower) return test;
  }
  return {};
}

}  // namespace nadir
