// What a formula does on the way to a point where it is not continuous, or to infinity.
#pragma once

#include "problem/enclosures.hpp"

namespace nadir {

struct Trend {
  enum class Kind {
    undefined,
    falls,    ///< Without bound.
    rises,    ///< Without bound.
    settles,  ///< On `limit`, at least as fast as a small power of the distance.
    creeps,   ///< One way by ever less, but slowly, as 1/log x does.
    wild,
  };
  Kind kind = Kind::undefined;
  Interval limit = {};
};

/// On one side (-1 or 1) of a sliver, which is a single double or far narrower than their spacing.
Trend trend_beside(const Enclosures& f, const Interval& sliver, int side);

Trend trend_at_infinity(const Enclosures& f, int side);

}  // namespace nadir
