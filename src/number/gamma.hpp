// The ranges of the gamma function and its relatives. The C library promises nothing for them, so
// the interval of two doubles goes through MPFR too.
#pragma once

#include "number/ranges.hpp"

namespace nadir {

/// True if `a` holds 0 or a negative integer.
template <AnyInterval I>
bool holds_gamma_pole(const I& a) {
  return a.sign() <= 0 && intersection(a, I(-infinity, 0)).holds_an_integer();
}

// These take an `a` with no pole in it.
Interval gamma(const Interval& a);
Interval log_gamma(const Interval& a);
/// Term k of the Taylor series of log |gamma|, for k of 1 or more.
Interval log_gamma_term(int k, const Interval& a);

FastInterval gamma(FastInterval a);
FastInterval log_gamma(FastInterval a);
FastInterval log_gamma_term(int k, FastInterval a);

}  // namespace nadir
