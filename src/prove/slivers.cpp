#include "prove/slivers.hpp"

#include <array>

namespace nadir {
namespace {

/// The sliver's width, or for a point a width that is nothing beside it.
Interval unit_of(const Interval& sliver) {
  return max(sliver.width(), max(abs(sliver).upper() * 0x1p-140, sliver.is_zero() ? 0x1p-140 : 0.0))
      .upper();
}

Interval beside(const Interval& sliver, double side, double units) {
  return ((side < 0 ? sliver.lower() : sliver.upper()) + unit_of(sliver) * (side * units)).middle();
}

int slope_beside(IntervalSearch& search, const Interval& where, double side) {
  const WorkingPrecision precision(WorkingPrecision::high);
  const double reach = 0x1p-30 * (where.holds_zero() ? 1 : farthest_from_zero(where.outward()));
  for (double units = 1;; units *= 0x1p16) {
    const Interval x = beside(where, side, units);
    if (!search.cover.domain.holds(x)) return 0;
    if (const int sign = search.f.sign_at(x, 1)) return sign;
    if (!(abs(x - where) < reach)) return 0;
  }
}

}  // namespace

Discontinuity discontinuity_in(IntervalSearch& search, const Interval& sliver) {
  return {search.f.view(),
          sliver,
          {overlap(sliver, search.task.from), overlap(sliver, search.task.to)}};
}

Singularity singularity_at(IntervalSearch& search, const Interval& sliver) {
  if (search.f.over(sliver, 1).is_continuous()) return Singularity::kink;
  const Discontinuity at = discontinuity_in(search, sliver);
  if (at.is_pole()) return Singularity::pole;
  if (!at.value || !search.f.over(sliver, 1).is_defined()) return Singularity::undefined;
  const bool joins = at.has_one_limit() && overlap(at.lowest_limit().value_or(0.0), *at.value);
  return joins ? Singularity::kink : Singularity::jump;
}

bool shrinks_to_zero(IntervalSearch& search, const Interval& sliver) {
  const Interval wider = intersection(hull(beside(sliver, -1, 0x1p30), beside(sliver, 1, 0x1p30)),
                                      search.cover.domain);
  const Interval range = search.f.over(sliver, 1).series[search.cover.level];
  const Interval wider_range = search.f.over(wider, 1).series[search.cover.level];
  return range.is_bounded() && range.width() * 4.0 <= wider_range.width();
}

PointKind kind_at(IntervalSearch& search, const Interval& where) {
  const Enclosure over =
      where.is_point() ? search.f.closely_over(where, 2) : search.f.over(where, 2);
  if (over.is_continuous() && !over.series[1].holds_zero()) return PointKind::not_stationary;
  if (over.is_smooth() && !over.series[2].holds_zero()) {
    return over.series[2].sign() > 0 ? PointKind::minimum : PointKind::maximum;
  }
  const int left = slope_beside(search, where, -1);
  const int right = slope_beside(search, where, 1);
  if (left == 0 || right == 0) return PointKind::undetermined;
  if (left == right)
    return over.is_smooth() || search.cover.level == 1 ? PointKind::inflection
                                                       : PointKind::not_stationary;
  return left < 0 ? PointKind::minimum : PointKind::maximum;
}

}  // namespace nadir
