#include "problem/objective.hpp"

#include "problem/differences.hpp"

namespace nadir {

template <class N>
SampleOf<N> ObjectiveOf<N>::best() const {
  const SampleOf<N>* best = &best_;
  for (const SampleOf<N>& sample : history_) {
    const bool better =
        options_.goal == Goal::root ? abs(sample.f) < abs(best->f) : sample.f < best->f;
    if (better || is_nan(best->f)) best = &sample;
  }
  return *best;
}

template <class N>
N ObjectiveOf<N>::image(const N& x) {
  if constexpr (std::same_as<N, double>) {
    return meter_.uncounted().fixed_point_image(x);
  } else {
    return x - meter_.uncounted().lone_variable().value().sign * value(x);
  }
}

template <>
void ObjectiveOf<Big>::fill_derivatives(SampleOf<Big>& known, int order) {
  const JetOf<Big> jet = meter_.uncounted_jet(known.x, static_cast<std::size_t>(order));
  known.df = jet.df;
  known.d2f = jet.d2f;
}

template <>
void Objective::fill_derivatives(Sample& known, int order) {
  const double x = known.x;
  if (meter_.has_exact_derivatives()) {
    if (known.order > 0) return;
    const Jet jet = meter_.uncounted().jet(x);
    known.df = meter_.sign() * jet.df;
    known.d2f = meter_.sign() * jet.d2f;
    return;
  }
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

template <class N>
const SampleOf<N>& ObjectiveOf<N>::differentiate(const N& x, int order) {
  const SampleOf<N>* found = recall(x);
  if (found == nullptr) {
    value(x);
    found = &history_.back();
  }
  SampleOf<N>& known = history_.begin()[found - history_.begin()];
  if (known.order >= order) return known;
  fill_derivatives(known, order);
  if (meter_.has_exact_derivatives()) {
    meter_.counts.df += known.order == 0 ? 1 : 0;
    meter_.counts.d2f += order == 2 ? 1 : 0;
  }
  known.order = order;
  return known;
}

template class ObjectiveOf<double>;
template class ObjectiveOf<Big>;

}  // namespace nadir
