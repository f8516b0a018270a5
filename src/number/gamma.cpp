#include "number/gamma.hpp"

namespace nadir {
namespace {

int log_gamma_rounded(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t rounding) {
  int sign = 0;
  return mpfr_lgamma(result, &sign, x, rounding);
}

/// The sum of 1/(a + k)^s over k from 0, for s of 2 or more: polygamma, up to a factor.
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

template <class Function>
FastInterval through_mpfr(FastInterval a, Function function) {
  const WorkingPrecision precision(WorkingPrecision::low);
  return FastInterval(function(Interval(a.lo(), a.hi())).outward());
}

}  // namespace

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

Interval log_gamma_term(int k, const Interval& a) {
  return k == 1 ? rising(mpfr_digamma, a) : hurwitz_zeta(k, a) / (k % 2 == 0 ? k : -k);
}

FastInterval gamma(FastInterval a) {
  return through_mpfr(a, [](const Interval& u) { return gamma(u); });
}

FastInterval log_gamma(FastInterval a) {
  return through_mpfr(a, [](const Interval& u) { return log_gamma(u); });
}

FastInterval log_gamma_term(int k, FastInterval a) {
  return through_mpfr(a, [k](const Interval& u) { return log_gamma_term(k, u); });
}

}  // namespace nadir
