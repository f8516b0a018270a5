#include "problem/meter.hpp"

#include "number/rules.hpp"
#include "problem/enclosures.hpp"

namespace nadir {

Enclosures Meter::enclosures() {
  return Enclosures(*function_->enclosers(), sign_, counts.checks).within(*bounds_);
}

JetOf<Big> Meter::uncounted_jet(const Big& x, std::size_t order) {
  // A step towards a zero needs only the leading bits of what vanishes there. Values that are
  // compared near a minimum need nearly all of theirs.
  constexpr int leading_bits = 24;
  constexpr int most_multiplicity = 8;
  const int bits = WorkingPrecision::bits();
  const std::size_t term = seeks_a_root_ ? 0 : std::min<std::size_t>(order, 1);
  const int good_bits = seeks_a_root_ || order > 0 ? leading_bits : bits - 2 * leading_bits;
  std::int64_t uncounted = 0;
  const Enclosure at = is_finite(x) ? Enclosures(*function_->enclosers(), sign_, uncounted)
                                          .resolved_from(bits, x.as_interval(), order, term,
                                                         good_bits, most_multiplicity * bits)
                                    : rules::nowhere<Interval>(order);
  const auto middle = [&](std::size_t k) {
    if (!at.is_defined() || !at.series[k].is_bounded()) return Big(not_a_number);
    return at.series[k].holds_zero() ? Big(0) : Big(at.series[k]);
  };
  return {middle(0), middle(1), 2 * middle(2)};
}

void Meter::stop() const {
  if (interrupt_requested || can_afford_a_value()) Deadline::stop();
  throw Stop({Status::limit,
              "stopped at the limit of {0} evaluations; raise <--max-evals> or loosen <--xtol>",
              {static_cast<double>(most_values_)}});
}

void stop_at_iteration_limit(std::int64_t limit) {
  throw Stop({Status::limit,
              "stopped at the limit of {0} iterations; raise <--max-iter>, loosen <--xtol> or try "
              "another method",
              {static_cast<double>(limit)}});
}

void stop_by_rule(std::int64_t steps) {
  throw Stop({Status::stepped,
              "stopped at step {0}, the first at which <--until> holds",
              {static_cast<double>(steps)}});
}

void stop_after_steps(std::int64_t steps) {
  throw Stop({Status::stepped,
              steps == 1 ? "stopped after 1 step, as asked" : "stopped after {0} steps, as asked",
              {static_cast<double>(steps)}});
}

}  // namespace nadir
