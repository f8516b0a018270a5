// Bounds over a half-line, where plain intervals make nothing of x*exp(-x) or x^2 - x.
#pragma once

#include "formula/tape/encloser.hpp"

namespace nadir {

struct TailBounds {
  Interval value;
  /// Of f and f' at every point, or 0. A sign may be known where `value` reaches to 0.
  int sign, slope_sign;
};

/// Nothing if `x` is near 0, or if f may not be smooth all over it.
std::optional<TailBounds> over_tail(Encloser& f, const Interval& x);

}  // namespace nadir
