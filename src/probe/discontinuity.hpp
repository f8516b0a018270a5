// What a formula does at a point where it is not continuous, and on each side of it.
#pragma once

#include "probe/trend.hpp"

namespace nadir {

struct Discontinuity {
  /// `sliver` holds the point. A side that `is_outside` is beyond the domain, and counts as
  /// undefined.
  Discontinuity(const Enclosures& f, const Interval& sliver, std::array<bool, 2> is_outside = {});

  [[nodiscard]] bool has(Trend::Kind kind) const {
    return sides[0].kind == kind || sides[1].kind == kind;
  }
  /// True if some side neither has a limit nor runs off to infinity.
  [[nodiscard]] bool is_wild() const { return has(Trend::Kind::wild) || has(Trend::Kind::creeps); }
  [[nodiscard]] bool is_pole() const { return has(Trend::Kind::falls) || has(Trend::Kind::rises); }
  /// The side (-1 or 1) with the lower limit; 0 if neither has one.
  [[nodiscard]] int low_side() const;
  [[nodiscard]] std::optional<Interval> lowest_limit() const;
  /// True if every side that is defined has the same limit.
  [[nodiscard]] bool has_one_limit() const;
  /// True if f has a value at the point, and is no lower beside it.
  [[nodiscard]] bool is_lowest_at_the_point() const;

  Interval where;              ///< The point itself, if it is a double.
  std::array<Trend, 2> sides;  ///< Left, then right.
  std::optional<Interval> value;
};

}  // namespace nadir
