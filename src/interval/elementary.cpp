#include "interval/elementary.hpp"

namespace nadir {
namespace {

/// A correctly rounded value, and the number above it unless it is exact.
void widen_upward(Interval& value, bool inexact) {
  mpfr_set(value.set_hi(), value.lo(), MPFR_RNDU);
  if (inexact) mpfr_nextabove(value.set_hi());
}

SineAndCosine sin_cos_at(mpfr_srcptr x) {
  SineAndCosine at;
  const int inexact = mpfr_sin_cos(at.sine.set_lo(), at.cosine.set_lo(), x, MPFR_RNDD);
  widen_upward(at.sine, inexact != 0);
  widen_upward(at.cosine, inexact != 0);
  return at;
}

/// The range of a wave over less than half its period, from its values and slopes at the ends.
Interval wave_range(const Interval& first, const Interval& last, const Interval& first_slope,
                    const Interval& last_slope) {
  Interval range = hull(first, last);
  if (first_slope.sign() >= 0 && last_slope.sign() <= 0 && mpfr_sgn(range.hi()) > 0)
    range = hull(range, 1.0);
  if (first_slope.sign() <= 0 && last_slope.sign() >= 0 && mpfr_sgn(range.lo()) < 0)
    range = hull(range, -1.0);
  return range;
}

Interval power_at(mpfr_srcptr base, mpfr_srcptr exponent) {
  Interval value;
  const bool small = mpfr_integer_p(exponent) != 0 && mpfr_fits_slong_p(exponent, MPFR_RNDN) != 0;
  const int inexact =
      small ? mpfr_pow_si(value.set_lo(), base, mpfr_get_si(exponent, MPFR_RNDN), MPFR_RNDD)
            : mpfr_pow(value.set_lo(), base, exponent, MPFR_RNDD);
  widen_upward(value, inexact != 0);
  return value;
}

/// By squaring, which for a small exponent is much faster than MPFR's correctly rounded power.
Interval small_power(const Interval& base, long exponent) {
  if (exponent == 0) return 1.0;
  if (exponent == 1) return base;
  const Interval half = square(small_power(base, exponent / 2));
  return exponent % 2 == 0 ? half : half * base;
}

int log_gamma_rounded(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t rounding) {
  int sign = 0;
  return mpfr_lgamma(result, &sign, x, rounding);
}

}  // namespace

Interval log(const Interval& a) {
  const Interval part = max(a, 0.0);
  return part.is_zero() ? Interval(-infinity, -largest) : rising(mpfr_log, part);
}

Interval sqrt(const Interval& a) { return rising(mpfr_sqrt, max(a, 0.0)); }
Interval cosh(const Interval& a) { return rising(mpfr_cosh, abs(a)); }

SineAndCosine sin_cos(const Interval& a) {
  constexpr mpfr_exp_t largest_exponent = 1100;  // beyond doubles, reducing the angle is too slow
  const auto is_moderate = [](mpfr_srcptr x) {
    return mpfr_zero_p(x) || (mpfr_regular_p(x) && mpfr_get_exp(x) < largest_exponent);
  };
  if (!is_moderate(a.lo()) || !is_moderate(a.hi())) return {{-1, 1}, {-1, 1}};
  if (a.is_point()) return sin_cos_at(a.lo());
  const double width = a.width().outward().hi;
  if (width > 6) return {{-1, 1}, {-1, 1}};
  if (width > 3) {
    const Interval middle = a.middle();
    if (!(a.lower() < middle && middle < a.upper())) return {{-1, 1}, {-1, 1}};
    const SineAndCosine left = sin_cos(hull(a.lower(), middle));
    const SineAndCosine right = sin_cos(hull(middle, a.upper()));
    return {hull(left.sine, right.sine), hull(left.cosine, right.cosine)};
  }
  const SineAndCosine first = sin_cos_at(a.lo());
  const SineAndCosine last = sin_cos_at(a.hi());
  return {wave_range(first.sine, last.sine, first.cosine, last.cosine),
          wave_range(first.cosine, last.cosine, -first.sine, -last.sine)};
}

Interval integer_power(const Interval& base, const Interval& exponent) {
  if (exponent.sign() < 0) return 1.0 / integer_power(base, -exponent);
  if (exponent.is_zero()) return 1.0;
  const bool odd = !(exponent * 0.5).holds_an_integer();
  const Interval ends = odd ? base : abs(base);
  if (exponent <= 64.0 && ends.is_bounded()) {
    const long n = mpfr_get_si(exponent.lo(), MPFR_RNDN);
    return ends.holds_zero() ? hull(small_power(ends.lower(), n), small_power(ends.upper(), n))
                             : small_power(ends, n);
  }
  return hull(power_at(ends.lo(), exponent.lo()), power_at(ends.hi(), exponent.lo()));
}

Interval real_power(const Interval& base, const Interval& exponent) {
  const Interval part = max(base, 0.0);
  if (part.is_zero()) return exponent.sign() > 0 ? Interval(0.0) : Interval(0, infinity);
  if (part.is_point() && exponent.is_point()) return power_at(part.lo(), exponent.lo());
  return exp(exponent * log(part));
}

bool holds_gamma_pole(const Interval& a) {
  return a.sign() <= 0 && intersection(a, {-infinity, 0}).holds_an_integer();
}

Interval log_gamma(const Interval& a) {
  // Between poles log |gamma| is convex: under its chord, and over its tangents.
  const Interval slopes = rising(mpfr_digamma, a);
  if (slopes.sign() > 0) return rising(log_gamma_rounded, a);
  if (slopes.sign() < 0) return falling(log_gamma_rounded, a);
  const Interval first = rising(log_gamma_rounded, a.lower());
  const Interval last = rising(log_gamma_rounded, a.upper());
  const Interval span = hull(0.0, a.width());
  const Interval floor =
      max((first + slopes.lower() * span).lower(), (last - slopes.upper() * span).lower());
  return hull(a.sign() > 0 ? max(floor, -0.125) : floor, hull(first, last));
}

Interval gamma(const Interval& a) {
  if (a.is_point()) return rising(mpfr_gamma, a);
  const Interval size = exp(log_gamma(a));
  const bool negative = a.sign() < 0 && rising(mpfr_gamma, a.upper()).upper() <= 0.0;
  return negative ? -size : size;
}

Interval hurwitz_zeta(int s, const Interval& a) {
  constexpr double tail_from = 40;
  const double least = a.outward().lo;
  if (least < -2000) return Interval::whole();
  const auto power = [](const Interval& x, int n) { return integer_power(x, -n); };
  const int terms = static_cast<int>(std::max(0.0, std::ceil(tail_from - least)));
  Interval sum;
  for (int k = 0; k < terms; ++k) sum = sum + power(a + k, s);
  // Euler-Maclaurin. The summand is completely monotone, so the next term bounds the error.
  const Interval y = a + terms;
  const Interval next_term = power(y, s + 3) * (s * (s + 1.0) * (s + 2.0)) / 720.0;
  return sum + power(y, s - 1) / (s - 1.0) + power(y, s) / 2.0 + power(y, s + 1) * s / 12.0 -
         hull(0.0, next_term);
}

}  // namespace nadir
