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
                                  difference_scale(x, typical, options_.domain),
                                  options_.domain,
                                  options_.derivatives,
                                  meter_.precision()};
    if (known.order == 0) known.df = differences.first();
    if (order == 2) known.d2f = differences.second();
  }
  known.order = order;
  return known;
}

std::optional<double> Objective::precise(double x, int order) {
  if (!meter_.is_transparent()) return std::nullopt;
  meter_.charge_value();
  meter_.counts.df += order == 1 ? 1 : 0;
  meter_.counts.d2f += order == 2 ? 1 : 0;
  const std::optional<double> y = meter_.uncounted().precise(x, order);
  return y ? std::optional(meter_.sign() * *y) : std::nullopt;
}

bool Objective::is_proved_continuous(Range range) {
  if (!meter_.is_transparent()) return false;
  if (!meter_.uncounted().may_break()) return true;
  if (!meter_.can_afford_a_value()) return false;
  meter_.charge_value();
  // Rounding moves a pole or a jump a little from where the formula has it.
  const double margin =
      1e-10 * std::max(farthest_from_zero(range), std::min(1.0, width(options_.domain)));
  return meter_.uncounted().is_proved_continuous(
      {confine(range.lo - margin, options_.domain), confine(range.hi + margin, options_.domain)});
}

double Objective::rounding_error(double x) {
  if (!meter_.is_transparent()) return 0;
  meter_.charge_value();
  return meter_.uncounted().rounding_error({&x, 1});
}

}  // namespace nadir
