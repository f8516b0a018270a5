// The ranges of functions that are not monotone, or that MPFI lacks.
#pragma once

#include "interval/interval.hpp"

namespace nadir {

inline Interval exp(const Interval& a) { return rising(mpfr_exp, a); }
/// These two take the part of `a` that is not negative.
Interval log(const Interval& a);
Interval sqrt(const Interval& a);
Interval cosh(const Interval& a);

struct SineAndCosine {
  Interval sine, cosine;
};
SineAndCosine sin_cos(const Interval& a);

/// `exponent` is a single integer.
Interval integer_power(const Interval& base, const Interval& exponent);
/// Takes the part of `base` that is not negative.
Interval real_power(const Interval& base, const Interval& exponent);

/// True if `a` holds 0 or a negative integer.
bool holds_gamma_pole(const Interval& a);
/// These take an `a` with no pole in it.
Interval log_gamma(const Interval& a);
Interval gamma(const Interval& a);
/// The sum of 1/(a + k)^s over k from 0, for s of 2 or more: polygamma, up to a factor.
Interval hurwitz_zeta(int s, const Interval& a);

}  // namespace nadir
