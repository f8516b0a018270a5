#include "probe/discontinuity.hpp"

namespace nadir {

Discontinuity::Discontinuity(const Enclosures& f, const Interval& sliver,
                             std::array<bool, 2> is_outside)
    : where(sliver) {
  if (const double round = simplest_in(sliver.outward()); sliver.holds(round)) where = round;
  for (const std::size_t i : {0U, 1U}) {
    if (!is_outside[i]) sides[i] = trend_beside(f, where, i == 0 ? -1 : 1);
  }
  const WorkingPrecision precision(WorkingPrecision::high);
  const Enclosure at = f.at_ties(where);
  if (at.is_defined() || at.regularity == Regularity::clipped) value = at.value();
}

int Discontinuity::low_side() const {
  const bool left = sides[0].kind == Trend::Kind::settles;
  const bool right = sides[1].kind == Trend::Kind::settles;
  if (left && right) return sides[1].limit < sides[0].limit ? 1 : -1;
  return left ? -1 : right ? 1 : 0;
}

std::optional<Interval> Discontinuity::lowest_limit() const {
  const int side = low_side();
  return side == 0 ? std::nullopt : std::optional(sides[side < 0 ? 0 : 1].limit);
}

bool Discontinuity::has_one_limit() const {
  if (is_wild() || is_pole() || low_side() == 0) return false;
  return has(Trend::Kind::undefined) || overlap(sides[0].limit, sides[1].limit);
}

bool Discontinuity::is_lowest_at_the_point() const {
  const std::optional<Interval> limit = lowest_limit();
  return value && !has(Trend::Kind::falls) && !(limit && *limit < *value);
}

}  // namespace nadir
