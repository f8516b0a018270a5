#pragma once

#include "formula/tape/encloser.hpp"

namespace nadir {

struct Patched {
  Enclosure box, point;
  double hole;
};

/// For a formula that is undefined at `point` because 0/0 or 0*log(0) occurs exactly there, as in
/// sin(x)/x and x*log(x): the function with that hole filled in, over `x` and at the point.
/// A guard such as x == 0 is taken as it is around the point.
/// Terms up to the second hold where the result says that it is smooth.
std::optional<Patched> over_hole(Encloser& f, const Interval& x, double point);

}  // namespace nadir
