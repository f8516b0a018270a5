#pragma once

#include "probe/neighbourhood.hpp"

namespace nadir {

/// Follows a formula downhill from a point, to the sliver where it stops falling.
class Downhill {
 public:
  enum class Stop {
    never,      ///< f still falls at the end of the reach.
    at_bottom,  ///< Beyond it f rises, jumps up or is undefined.
    at_end,     ///< Of the domain.
    on_level,   ///< The sign of f' cannot be told from the centre on.
    at_peak,    ///< f falls on both sides of the start.
    undefined,  ///< All around the start.
  };
  enum class Floor { none, zero };

  /// With a floor at zero, the way also ends where f stops being positive.
  Downhill(const Neighbourhood& near, double start, double reach, Floor floor = Floor::none);

  /// The sliver, narrowed far below the spacing of doubles.
  [[nodiscard]] Interval deepened();

  Stop stop = Stop::never;
  Sliver sliver;

 private:
  void follow(double from, const Reading& there, double limit);
  int side_of(const Interval& x);

  const Neighbourhood& near_;
  Floor floor_;
  int way_ = 1;      ///< The direction of the fall.
  Interval lowest_;  ///< The last value on the way down.
};

}  // namespace nadir
