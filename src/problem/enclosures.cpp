#include "problem/enclosures.hpp"

#include "formula/tape/semicontinuity.hpp"
#include "number/generic.hpp"

namespace nadir {
namespace {

bool is_settled(const Enclosure& at, std::size_t term, int good_bits) {
  return at.is_defined() ? is_resolved(at.series[term], good_bits) : at.is_undefined();
}

}  // namespace

Enclosers Enclosers::along(std::span<const double> origin, std::span<const double> direction,
                           double sign) const {
  Enclosers line = *this;
  line.fast.restrict_to_line(origin, direction);
  line.wide.restrict_to_line(origin, direction);
  if (sign < 0) {
    line.fast.negate();
    line.wide.negate();
  }
  return line;
}

Enclosures Enclosures::times(double factor) const {
  Enclosures view = *this;
  view.negated_ = negated_ != (factor < 0);
  return view;
}

Enclosures Enclosures::derivative() const {
  Enclosures view = *this;
  view.differentiated_ = true;
  return view;
}

Enclosure Enclosures::resolved(const Interval& x, std::size_t order, std::size_t term,
                               int good_bits, int most_bits) const {
  for (int bits = WorkingPrecision::medium;;
       bits = bits < WorkingPrecision::high ? WorkingPrecision::high : most_bits) {
    const WorkingPrecision precision(bits);
    Enclosure at = over(x, order);
    if (is_settled(at, term, good_bits) || bits >= most_bits) return at;
  }
}

Enclosure Enclosures::resolved_from(int bits, const Interval& x, std::size_t order,
                                    std::size_t term, int good_bits, int most_bits) const {
  for (;; bits = std::min(2 * bits, most_bits)) {
    const WorkingPrecision precision(bits);
    Enclosure at = over(x, order);
    if (is_settled(at, term, good_bits) || bits >= most_bits) return at;
  }
}

BoxEnclosure<Interval> Enclosures::resolved(std::span<const double> x, std::size_t order) const {
  for (int bits = WorkingPrecision::medium;; bits = WorkingPrecision::high) {
    const WorkingPrecision precision(bits);
    BoxEnclosure<Interval> at = over_box(std::vector<Interval>(x.begin(), x.end()), order);
    if (bits == WorkingPrecision::high || at.f.is_undefined() || !lost_a_term()) return at;
  }
}

Enclosure Enclosures::at_ties(const Interval& sliver) const {
  count();
  Enclosure found = formula_->wide.at_ties(sliver);
  if (negated_) found.series = -found.series;
  return found;
}

bool Enclosures::is_lower_semicontinuous(const Interval& box) const {
  if (differentiated_ || !over(box, 1).is_defined()) return false;
  const Semicontinuity found = semicontinuity_of(formula_->wide);
  return negated_ ? found.upper : found.lower;
}

Obstacle Enclosures::obstacle_at(std::span<const double> x) const {
  constexpr double nearby_doubles = 64;
  // Slopes are products of values, and so leave the range of doubles somewhat sooner.
  constexpr double headroom = 0x1p60;
  std::vector<FastInterval> box;
  for (const double one : x)
    box.push_back(one == 0 ? 0 : FastInterval::widened(one, one, nearby_doubles));
  static_cast<void>(box.size() == 1 ? over(box[0], 0) : over_box(box, 0).f);
  for (const EnclosureOf<FastInterval>& part : formula_->fast.parts()) {
    const Range range = part.value().outward();
    if (nearest_to_zero(range) > largest / headroom) return Obstacle::overflow;
    if (!part.value().is_zero() && farthest_from_zero(range) < smallest_normal * headroom)
      return Obstacle::underflow;
  }
  return Obstacle::rounding;
}

bool Enclosures::swings_within(std::vector<Interval> box) const {
  constexpr double much_wider = 1024;
  const auto variations = [&] {
    static_cast<void>(box.size() == 1 ? over(box[0], 1) : over_box(box, 0).f);
    std::vector<Interval> widths;
    for (const Enclosure& part : parts())
      widths.push_back(part.is_continuous() ? part.value().width().upper() : 0.0);
    return widths;
  };
  const std::vector<Interval> close = variations();
  for (Interval& side : box) side = side + side.width() * Interval(-much_wider, much_wider);
  const std::vector<Interval> wide = variations();
  for (std::size_t i = 0; i < close.size(); ++i) {
    if (!(close[i] < 1.0) && !(close[i] * 2.0 < wide[i])) return true;
  }
  return false;
}

Range as_typed(double end) {
  constexpr double roundings = 2;  // as in 2*pi/3
  const bool is_exact = std::isinf(end) || FastInterval::around_decimal(end).is_point();
  return is_exact ? Range{end, end} : FastInterval::widened(end, end, roundings).outward();
}

bool is_resolved(const Interval& y, int good_bits) {
  if (y.sign() == 0) return y.is_zero();
  return good_bits == 0 ||
         (y.is_bounded() &&
          y.width() <= abs(y).lower() * times_power_of_two(Big(1), -good_bits).as_interval());
}

double saturated(const Interval& y) {
  return y.sign() * std::clamp(std::abs(y.nearest()), neighbour(0, 1), largest) + 0.0;
}

}  // namespace nadir
