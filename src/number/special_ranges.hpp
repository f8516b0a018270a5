// The ranges of the special functions that MPFR has, or whose inverses it has.
#pragma once

#include "number/ranges.hpp"

namespace nadir {

Interval erf(const Interval& x);
FastInterval erf(FastInterval x);
Interval erfc(const Interval& x);
FastInterval erfc(FastInterval x);
Interval erf_inverse(const Interval& y);
Interval erfc_inverse(const Interval& y);
/// Takes the part of `x` that is not below -1/e.
Interval lambert_w(const Interval& x);

/// For x that is not negative.
Interval gamma_p(const Interval& a, const Interval& x);
Interval gamma_q(const Interval& a, const Interval& x);

Interval bessel_j(long order, const Interval& x);
/// For positive x.
Interval bessel_y(long order, const Interval& x);

/// Any of these, over either kind of interval.
template <AnyInterval I, class Function, class... More>
I by_mpfr(Function function, const I& x, const More&... more) {
  if constexpr (std::same_as<I, Interval>) {
    return function(x, more...);
  } else {
    const WorkingPrecision precision(WorkingPrecision::low);
    return FastInterval(
        function(Interval(x.lo(), x.hi()), Interval(more.lo(), more.hi())...).outward());
  }
}

}  // namespace nadir
