// What is known of an expression over a box, and how each operation passes it on.
#pragma once

#include "formula/tape.hpp"
#include "interval/taylor.hpp"

namespace nadir {

/// From best to worst. Each is about the closed box: a kink or a jump at its very end counts.
enum class Regularity {
  smooth,          ///< Every term of the series holds.
  kinked,          ///< Continuous. Terms 0 and 1 hold, and so does the mean value theorem.
  broken,          ///< May jump. Term 0 holds, and term 1 wherever there is a derivative.
  partly_defined,  ///< As `broken`, at the points where it has a value.
  undefined,       ///< At every point.
};

struct Enclosure {
  Taylor series;
  Regularity regularity = Regularity::smooth;

  [[nodiscard]] const Interval& value() const { return series[0]; }
  [[nodiscard]] bool is_smooth() const { return regularity == Regularity::smooth; }
  [[nodiscard]] bool is_continuous() const { return regularity <= Regularity::kinked; }
  [[nodiscard]] bool is_defined() const { return regularity <= Regularity::broken; }
  [[nodiscard]] bool is_undefined() const { return regularity == Regularity::undefined; }
};

/// Operands that `op` lacks are ignored. As on doubles, a comparison with an undefined value is
/// false.
Enclosure enclose(Op op, const Enclosure& a, const Enclosure& b, const Enclosure& c);

}  // namespace nadir
