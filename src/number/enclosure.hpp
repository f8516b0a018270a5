// What is known of an expression over a box.
#pragma once

#include "number/taylor.hpp"

namespace nadir {

/// From best to worst. Each is about the closed box: a kink or a jump at its very end counts.
/// Only a series of order 0, which is of a single point, says nothing of what lies beside it.
enum class Regularity {
  smooth,          ///< Every term of the series holds.
  kinked,          ///< Continuous. Terms 0 and 1 hold, and so does the mean value theorem.
  broken,          ///< May jump. Term 0 holds, and term 1 on each piece with a point in the box.
  clipped,         ///< As `partly_defined`, but continuous on a closed set, as a square root is.
  partly_defined,  ///< As `broken`, at the points where it has a value, which may be all or none.
  undefined,       ///< At every point.
};

constexpr Regularity worse(Regularity a, Regularity b) {
  const bool both_faults =
      std::min(a, b) == Regularity::broken && std::max(a, b) == Regularity::clipped;
  return both_faults ? Regularity::partly_defined : std::max(a, b);
}

template <class I>
struct EnclosureOf {
  TaylorOf<I> series;
  Regularity regularity = Regularity::smooth;

  [[nodiscard]] const I& value() const { return series[0]; }
  [[nodiscard]] bool is_smooth() const { return regularity == Regularity::smooth; }
  [[nodiscard]] bool is_continuous() const { return regularity <= Regularity::kinked; }
  [[nodiscard]] bool is_continuous_where_defined() const {
    return is_continuous() || regularity == Regularity::clipped;
  }
  [[nodiscard]] bool is_defined() const { return regularity <= Regularity::broken; }
  [[nodiscard]] bool is_undefined() const { return regularity == Regularity::undefined; }
};

using Enclosure = EnclosureOf<Interval>;

}  // namespace nadir
