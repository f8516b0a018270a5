// Narrows a change of sign, or follows |f| down, to a place where a root may be proved.

#include "probe/discontinuity.hpp"
#include "probe/downhill.hpp"
#include "verify/locate.hpp"

namespace nadir {
namespace {

class RootLocator {
 public:
  explicit RootLocator(const Neighbourhood& near) : near_(near), checker_(near.f, Sought::root) {}

  [[nodiscard]] Location locate(double x, std::optional<Range> bracket, double reach) const {
    const Sign here = sign_at(x);
    if (here == Sign::zero) return exactly_at(x);
    if (bracket) bracket = Range{past_a_gap(bracket->lo, -1), past_a_gap(bracket->hi, 1)};
    if (bracket && are_opposite(sign_at(bracket->lo), sign_at(bracket->hi))) {
      // Starting from the ladder saves most halvings of a wide bracket, and finds the nearest root.
      if (is_definite(here) && contains(*bracket, x)) {
        const int side = here == sign_at(bracket->lo) ? 1 : -1;
        const auto beyond = first_where(x, side, std::abs(end_of(*bracket, side) - x),
                                        [&](Sign sign) { return are_opposite(sign, here); });
        return across(spanning(x, beyond.value_or(end_of(*bracket, side))));
      }
      if (!contains(*bracket, x)) return across(*bracket);
      reach = std::max(reach, width(*bracket));
    }
    if (is_definite(here)) return down_from(x, here, reach);
    const std::optional<double> left = first_where(x, -1, reach, is_definite);
    const std::optional<double> right = first_where(x, 1, reach, is_definite);
    if (left && right && are_opposite(sign_at(*left), sign_at(*right)))
      return across({*left, *right});
    if (!left && !right) return {here == Sign::undefined ? Feature::gap : Feature::plain, x};
    const double flank = left ? *left : right.value_or(x);
    const Location found = down_from(flank, sign_at(flank), reach);
    return found.feature == Feature::nothing && here == Sign::undefined ? Location{Feature::gap, x}
                                                                        : found;
  }

 private:
  [[nodiscard]] Sign sign_at(const Interval& x) const { return near_.value_at(x).sign; }

  /// An end of a bracket may be the pole itself, as 0 is for 1/x.
  [[nodiscard]] double past_a_gap(double end, int side) const {
    return sign_at(end) == Sign::undefined ? confine(neighbour(end, side), near_.domain) : end;
  }

  [[nodiscard]] Location exactly_at(double x) const {
    return Location{Feature::exact_zero, x}.with(checker_.root_in(x));
  }

  [[nodiscard]] Location crossing_in(const Interval& box, double x) const {
    return Location{Feature::crossing, x}.with(checker_.root_in(box));
  }

  template <class Holds>
  [[nodiscard]] std::optional<double> first_where(double x, int side, double reach,
                                                  Holds holds) const {
    for (const double rung : near_.ladder(x, side, reach)) {
      if (holds(sign_at(rung))) return rung;
    }
    return std::nullopt;
  }

  /// The double of a sliver that is nearest to the root, among those where f has a value.
  [[nodiscard]] double nearest_double(const Sliver& sliver) const {
    if (sliver.centre) return *sliver.centre;
    const auto size_at = [&](double x) {
      const Enclosure at = near_.f.resolved(x, 0, 0, 8);
      return at.is_defined() ? abs(at.value()).middle() : infinity;
    };
    return size_at(sliver.ends.hi) < size_at(sliver.ends.lo) ? sliver.ends.hi : sliver.ends.lo;
  }

  /// For ends at which f has opposite signs.
  [[nodiscard]] Location across(Range ends) const {
    const Sign left = sign_at(ends.lo);
    const SideOf side_of = [&](const Interval& x) {
      const Sign sign = sign_at(x);
      return !is_definite(sign) ? 0 : sign == left ? -1 : 1;
    };
    const Sliver sliver = near_.narrow(ends, side_of);
    if (sliver.centre && sign_at(*sliver.centre) == Sign::zero) return exactly_at(*sliver.centre);
    const double x = nearest_double(sliver);
    const Enclosure over = near_.f.over(as_interval(sliver.ends), 1);
    if (over.is_continuous() && over.value().is_bounded()) {
      if (over.series[1].holds_zero() && near_.swings_within(sliver.ends))
        return {Feature::too_wild, x};
      return crossing_in(as_interval(sliver.ends), x);
    }
    const Interval deep = Neighbourhood::deepen(sliver, side_of);
    if (const Enclosure closer = near_.f.over(deep, 1);
        !deep.is_point() && closer.is_continuous() && closer.value().is_bounded())
      return crossing_in(deep, x);
    return at_a_break(deep);
  }

  /// For a change of sign where f is not shown to be continuous.
  [[nodiscard]] Location at_a_break(const Interval& deep) const {
    const Discontinuity at(near_.f, deep);
    const double x = at.where.nearest();
    if (at.is_pole()) return {Feature::pole, x};
    if (at.has(Trend::Kind::undefined)) return {Feature::gap, x};
    if (at.is_wild()) return {Feature::too_wild, x};
    if (at.value && at.value->holds_zero()) return {Feature::seam, x, deep.outward()};
    const bool is_hole = !at.value && at.has_one_limit();
    return is_hole ? Location{Feature::gap, x} : Location{Feature::jump, x, deep.outward()};
  }

  /// Follows |f| down, to where it changes sign or is least.
  [[nodiscard]] Location down_from(double x, Sign sign, double reach) const {
    const Neighbourhood size = near_.of(near_.f.times(direction_of(sign)));
    Downhill way_down(size, x, reach, Downhill::Floor::zero);
    const Sliver& sliver = way_down.sliver;
    if (sliver.centre && sign_at(*sliver.centre) == Sign::zero) return exactly_at(*sliver.centre);
    if (way_down.stop != Downhill::Stop::at_bottom) return {Feature::nothing, x};
    if (are_opposite(sign_at(sliver.ends.lo), sign_at(sliver.ends.hi))) return across(sliver.ends);
    // Two roots, or a root and the edge of a logarithm, may lie between neighbouring doubles.
    const Interval deep = way_down.deepened();
    const bool flips = are_opposite(sign_at(deep.lower()), sign_at(deep.upper()));
    if (flips && near_.f.over(deep, 1).is_continuous())
      return crossing_in(deep, nearest_double(sliver));
    if (flips) return at_a_break(deep);
    // A stretch of unknown sign is a tail that has run out of precision.
    const auto is_known = [&](double end) {
      return end == sliver.centre || sign_at(end) != Sign::unknown;
    };
    const bool is_sharp = width(sliver.ends) <= sqrt_eps * near_.scale &&
                          is_known(sliver.ends.lo) && is_known(sliver.ends.hi);
    if (!is_sharp || near_.swings_within(sliver.ends) || !may_touch(deep))
      return {Feature::nothing, x};
    return {Feature::touch, nearest_double(sliver), deep.outward()};
  }

  /// No precision proves that a least value is exactly 0. It is `possible` if its enclosure holds
  /// 0, unless some term of f is too small for that enclosure to show, as in 1 + exp(-x) - sin(x).
  [[nodiscard]] bool may_touch(const Interval& deep) const {
    const WorkingPrecision precision(WorkingPrecision::highest);
    const Enclosure middle = near_.f.over(deep.middle(), 2);
    Enclosure over = near_.f.over(deep, 2);
    if (over.is_smooth()) tighten(over.series, middle.series, deep - deep.middle(), 2);
    if (over.is_undefined() || !over.value().holds_zero() || near_.f.lost_a_term()) return false;
    return over.is_continuous_where_defined() || is_solution(at_a_break(deep).feature);
  }

  const Neighbourhood& near_;
  ScalarChecker checker_;
};

}  // namespace

Location locate_root(const Neighbourhood& near, double x, std::optional<Range> bracket,
                     double reach) {
  const WorkingPrecision precision(WorkingPrecision::high);
  const Range domain{as_typed(near.domain.lo).lo, as_typed(near.domain.hi).hi};
  const Neighbourhood typed(near.f, domain, near.scale);
  Location found = RootLocator(typed).locate(x, bracket, reach);
  found.x = confine(found.x, near.domain);
  return found;
}

}  // namespace nadir
