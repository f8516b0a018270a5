#include "problem/objective.hpp"

#include "problem/differences.hpp"

namespace nadir {

Sample Objective::best() const {
  Sample best = best_;
  for (const Sample& sample : history_) {
    const bool better =
        options_.goal == Goal::root ? std::abs(sample.f) < std::abs(best.f) : sample.f < best.f;
    if (better || std::isnan(best.f)) best = sample;
  }
  return best;
}

Sample Objective::differentiate(double x, int order) {
  value(x);
  Sample& known = *std::find_if(history_.begin(), history_.end() - 1,
                                [x](const Sample& one) { return one.x == x; });
  if (known.order >= order) return known;
  if (meter_.has_exact_derivatives()) {
    if (known.order == 0) {
      const Jet jet = meter_.uncounted().jet(x);
      known.df = meter_.sign() * jet.df;
      known.d2f = meter_.sign() * jet.d2f;
      ++meter_.counts.df;
    }
    if (order == 2) ++meter_.counts.d2f;
  } else {
    // These points stay out of the history, where they would pass for iterates.
    const double typical = typical_size(options_.from.empty() ? 0 : options_.from.front());
    const Differences differences{[this](double at) { return meter_.value(at); },
                                  x,
                                  known.f,
                                  difference_scale(x, scale_.of(typical), options_.domain),
                                  options_.domain,
                                  options_.derivatives,
                                  meter_.precision()};
    if (known.order == 0) {
      const Slope slope = differences.first();
      scale_.learn(known.f, slope.bend);
      known.df = slope.value;
    }
    if (order == 2) known.d2f = differences.second();
  }
  known.order = order;
  return known;
}

}  // namespace nadir
