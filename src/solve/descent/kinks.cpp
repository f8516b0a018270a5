// Clarke's condition, that 0 is a mean of nearby gradients, tested on a bundle of them as in Burke,
// Lewis and Overton, "A robust gradient sampling algorithm", SIAM Journal on Optimization 15
// (2005).
#include "solve/descent/kinks.hpp"

#include "problem/matrix.hpp"
#include "solve/descent/examine.hpp"

namespace nadir {
namespace {

KinkTest test_within(Field& field, const Position& at, double radius, double noise) {
  const auto by_scales = [&](Vector v) {
    for (std::size_t i = 0; i < v.size(); ++i) v[i] *= field.scale(at.x, i);
    return v;
  };
  std::vector<Vector> bundle = {by_scales(at.gradient)};
  double steepest = length(bundle[0]);
  Vector step;
  while (bundle.size() < 4 * at.x.size() + 20) {
    const Vector mean = shortest_mean(bundle);
    if (!step.empty() && length(mean) <= 1e-10 * steepest) {
      // Gradients balance around a pole too, but there f does not settle.
      const double rise = field.value(moved(at.x, 1, step)) - at.f;
      const bool settles =
          rise <= noise + 0.1 * std::abs(field.value(moved(at.x, 1e3, step)) - at.f);
      return {settles, {}};
    }
    if (!(length(mean) > 0)) break;
    step = by_scales(scaled(-radius / length(mean), mean));
    const Position trial = field.at(moved(at.x, 1, step));
    if (trial.f < at.f - noise - 0.1 * radius * length(mean))
      return {false, stride_on(field, at.x, trial.x, trial.f)};
    if (!all_finite(trial.gradient)) break;
    steepest = std::max(steepest, length(bundle.emplace_back(by_scales(trial.gradient))));
  }
  return {};
}

}  // namespace

KinkTest test_kink(Field& field, const Position& at) {
  const double noise = 16 * field.noise(at);
  for (const double radius : {1e-7, 1e-6, 1e-5}) {
    KinkTest test = test_within(field, at, radius, noise);
    if (test.balanced || test.lower) return test;
  }
  return {};
}

}  // namespace nadir
