// Clarke's condition, that 0 is a mean of nearby gradients, tested on a bundle of them as in Burke,
// Lewis and Overton, "A robust gradient sampling algorithm", SIAM Journal on Optimization 15
// (2005).
#include "probe/kinks.hpp"

#include "linear/symmetric.hpp"

namespace nadir {
namespace {

/// A mean this small beside the steepest gradient is 0: along a crease f then falls by the square
/// of that, which is rounding error.
constexpr double balance = 1e-7;
/// The share of the fall that the mean predicts which a step must give.
constexpr double sufficient_fall = 0.1;

/// How far a crease is followed, as shares of the scale, and along how many directions at most.
constexpr std::array crease_shares = {1e-3, -1e-3, 0.1, -0.1};
constexpr std::size_t most_creases = 8;

Vector by_scales(const Surface& surface, Vector v) {
  for (std::size_t i = 0; i < v.size(); ++i) v[i] *= surface.scales[i];
  return v;
}

/// The axes in which `vectors` have the least component, with `unit` as their size.
std::vector<Axis> axes_across(const std::vector<Vector>& vectors, double unit, std::size_t n) {
  Matrix spread(n, n);
  for (const Vector& v : vectors) {
    for (std::size_t k = 0; k < n * n; ++k)
      spread.entries[k] += v[k / n] / unit * (v[k % n] / unit);
  }
  std::vector<Axis> axes = principal_axes(spread);
  axes.resize(std::min(axes.size(), most_creases));
  return axes;
}

/// The directions in which the gradient changes as each variable crosses the point.
std::vector<Vector> turns_of_gradient(const Surface& surface) {
  std::vector<Vector> changes;
  for (std::size_t i = 0; i < surface.x.size(); ++i) {
    Vector step(surface.x.size());
    step[i] = sqrt_eps * surface.scales[i];
    const Vector turn = by_scales(surface, moved(surface.gradient_at(moved(surface.x, 1, step)), -1,
                                                 surface.gradient_at(moved(surface.x, -1, step))));
    if (std::isnormal(length(turn))) changes.push_back(scaled(1 / length(turn), turn));
  }
  return changes;
}

/// A slope along a crease may be too faint to upset the balance, as in |x - y| + exp(x) far to the
/// left. The creases run where the gradients of the bundle have no component, and the floor of one
/// where the gradient does not change.
KinkTest along_creases(const Surface& surface, const std::vector<Vector>& bundle, double steepest,
                       double noise) {
  const std::size_t n = surface.x.size();
  std::vector<Axis> axes = axes_across(bundle, steepest, n);
  for (Axis& axis : axes_across(turns_of_gradient(surface), 1, n)) axes.push_back(std::move(axis));
  KinkTest test{true, {}};
  for (const Axis& axis : axes) {
    for (const double share : crease_shares) {
      const Vector y = moved(surface.x, share / largest_component(axis.direction),
                             by_scales(surface, axis.direction));
      const double rise = surface.rise(y).hi;
      if (rise < -noise) return {false, stride_on(surface, y)};
      test.is_on_ridge = test.is_on_ridge || (std::abs(share) == crease_shares[2] && rise <= noise);
    }
  }
  return test;
}

KinkTest test_within(const Surface& surface, double radius, double margin, double noise) {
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
    steepest = std::max(steepest, length(bundle.emplace_back(by_scales(surface, gradient))));
    const Vector mean = shortest_mean(bundle);
    if (length(mean) <= balance * steepest) return along_creases(surface, bundle, steepest, noise);
    y = moved(surface.x, -radius / length(mean), by_scales(surface, mean));
    if (surface.rise(y).hi < -margin - sufficient_fall * radius * length(mean))
      return {false, stride_on(surface, y)};
  }
  return {};
}

}  // namespace

KinkTest test_kink(const Surface& surface, double margin, double noise) {
  for (const double share : {0.01, 0.1, 1.0}) {
    KinkTest test = test_within(surface, share * widest_kink, margin, noise);
    if (test.balanced || test.lower) return test;
  }
  return {};
}

}  // namespace nadir
