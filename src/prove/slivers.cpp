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

/// As `divergence_at`, on one side; nothing if f is not defined there.
std::optional<int> divergence_beside(BoxSearch& search, const Interval& sliver, double side) {
  std::array<Interval, 3> values;
  double units = 16;
  for (Interval& value : values) {
    const Interval x = beside(sliver, side, units);
    if (!search.domain.holds(x)) return std::nullopt;
    const Enclosure at = search.f.over(x, 0);
    if (!at.is_defined()) return std::nullopt;
    value = at.value();
    units *= 1024;
  }
  // Even a logarithm gains as much in each thousandfold approach as in the one before.
  const Interval inner = values[0] - values[1];
  const Interval outer = values[1] - values[2];
  return inner.sign() == outer.sign() && abs(outer) * 0.9 < abs(inner) ? inner.sign() : 0;
}

int slope_beside(BoxSearch& search, const Interval& where, double side) {
  const WorkingPrecision precision(WorkingPrecision::high);
  const double reach = 0x1p-30 * (where.holds_zero() ? 1 : farthest_from_zero(where.outward()));
  for (double units = 1;; units *= 0x1p16) {
    const Interval x = beside(where, side, units);
    if (!search.domain.holds(x)) return 0;
    if (const int sign = search.f.sign_at(x, 1)) return sign;
    if (!(abs(x - where) < reach)) return 0;
  }
}

}  // namespace

int divergence_at(BoxSearch& search, const Interval& sliver) {
  const std::optional<int> left = divergence_beside(search, sliver, -1);
  const std::optional<int> right = divergence_beside(search, sliver, 1);
  return left || right ? std::min(left.value_or(1), right.value_or(1)) : 0;
}

Singularity singularity_at(BoxSearch& search, const Interval& sliver) {
  const Enclosure over = search.f.over(sliver, 1);
  if (over.is_continuous()) return Singularity::kink;
  for (const double side : {-1.0, 1.0}) {
    if (divergence_beside(search, sliver, side).value_or(0) != 0) return Singularity::pole;
  }
  if (!over.is_defined()) return Singularity::undefined;
  const Interval wider = hull(beside(sliver, -1, 0x1p20), beside(sliver, 1, 0x1p20));
  return over.value().width() * 16.0 < search.f.over(wider, 1).value().width() ? Singularity::kink
                                                                               : Singularity::jump;
}

bool shrinks_to_zero(BoxSearch& search, const Interval& sliver) {
  const Interval wider =
      intersection(hull(beside(sliver, -1, 0x1p30), beside(sliver, 1, 0x1p30)), search.domain);
  const Interval range = search.f.over(sliver, 1).series[search.level()];
  const Interval wider_range = search.f.over(wider, 1).series[search.level()];
  return range.is_bounded() && range.width() * 4.0 <= wider_range.width();
}

PointKind kind_at(BoxSearch& search, const Interval& where) {
  const Enclosure over = search.f.over(where, 2);
  if (over.is_continuous() && !over.series[1].holds_zero()) return PointKind::not_stationary;
  if (over.is_smooth() && !over.series[2].holds_zero()) {
    return over.series[2].sign() > 0 ? PointKind::minimum : PointKind::maximum;
  }
  const int left = slope_beside(search, where, -1);
  const int right = slope_beside(search, where, 1);
  if (left == 0 || right == 0) return PointKind::undetermined;
  if (left == right)
    return over.is_smooth() || search.level() == 1 ? PointKind::inflection
                                                   : PointKind::not_stationary;
  return left < 0 ? PointKind::minimum : PointKind::maximum;
}

}  // namespace nadir
