#include "number/gamma.hpp"

#include "number/special_ranges.hpp"

namespace nadir {
namespace {

/// Farther left, stepping up to where a series holds takes too long.
constexpr double most_negative = -2000;

int log_gamma_rounded(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t rounding) {
  int sign = 0;
  return mpfr_lgamma(result, &sign, x, rounding);
}

/// The sum of 1/(a + k)^s over k from 0, for s of 2 or more: polygamma, up to a factor.
Interval hurwitz_zeta(int s, const Interval& a) {
  constexpr double tail_from = 40;
  const double least = a.outward().lo;
  if (least < most_negative) return Interval::whole();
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

/// Stirling's series is summed from here on, where these terms leave an error under 1e-15.
constexpr double stirling_from = 12;
/// The Bernoulli numbers B2 to B14. The last bounds the error, which has its sign (Whittaker and
/// Watson, A Course of Modern Analysis, section 12.33).
constexpr std::array<std::array<double, 2>, 7> bernoulli = {
    {{1, 6}, {-1, 30}, {1, 42}, {-1, 30}, {5, 66}, {-691, 2730}, {7, 6}}};

/// The sum of B(2k) / (divisor(2k) y^(2k - 2)).
template <class Divisor>
Interval stirling_sum(const Interval& y, Divisor divisor) {
  const Interval step = 1.0 / square(y);
  Interval sum;
  for (std::size_t k = bernoulli.size(); k > 0; --k) {
    const auto [numerator, denominator] = bernoulli[k - 1];
    const Interval term =
        Interval(numerator) / (denominator * divisor(2.0 * static_cast<double>(k)));
    sum = sum * step + (k == bernoulli.size() ? hull(term, 0.0) : term);
  }
  return sum;
}

Interval stirling_log_gamma(Interval y) {
  Interval product = 1.0;
  for (; y.lower() < stirling_from; y = y + 1.0) product = product * y;
  return (y - 0.5) * log(y) - y + log(sqrt(Interval::pi() * 2.0) / abs(product)) +
         stirling_sum(y, [](double n) { return n * (n - 1); }) / y;
}

Interval stirling_digamma(Interval y) {
  Interval sum;
  for (; y.lower() < stirling_from; y = y + 1.0) sum = sum + 1.0 / y;
  return log(y) - 0.5 / y - stirling_sum(y, [](double n) { return n; }) / square(y) - sum;
}

/// MPFR takes a bit for each binary digit of such an x, where the series is exact to the last bit.
bool is_huge(const Interval& x) {
  return x.sign() > 0 && x.is_bounded() && mpfr_get_exp(x.lo()) > WorkingPrecision::bits();
}

Interval digamma_at(const Interval& x) {
  return is_huge(x) ? stirling_digamma(x) : rising(mpfr_digamma, x);
}

/// Just beside the zeros of log gamma, at 1 and 2, MPFR takes seconds to give thousands of bits.
bool is_beside_a_zero(const Interval& x) {
  return WorkingPrecision::bits() > WorkingPrecision::high && !is_whole_number(x) &&
         abs(abs(x - 1.5) - 0.5) < square(eps);
}

Interval log_gamma_at(const Interval& x) {
  if (is_huge(x)) return stirling_log_gamma(x);
  if (is_beside_a_zero(x)) return rising(log_gamma_rounded, x + 2.0) - log(x * (x + 1.0));
  return rising(log_gamma_rounded, x);
}

/// The hull of a function's values at the ends. MPFR's own takes twenty times as long as the
/// series, so it is used only where the interval is too narrow to hide the series' error.
Interval between_ends(Interval (*exact)(const Interval&), Interval (*by_series)(Interval),
                      const Interval& a) {
  constexpr double hiding_factor = 0x1p16;
  if (!a.is_point() && a.is_bounded() && Interval(most_negative) < a) {
    const Interval first = by_series(a.lower());
    const Interval last = by_series(a.upper());
    Interval both = hull(first, last);
    if ((first.width() + last.width()) * hiding_factor < both.width()) return both;
  }
  return a.is_point() ? exact(a) : hull(exact(a.lower()), exact(a.upper()));
}

Interval digamma(const Interval& a) { return between_ends(digamma_at, stirling_digamma, a); }

/// The series gives some twelve digits, too few for Newton's method to double thousands. Right of 0
/// digamma is concave, so chords on each side enclose its slope to half the precision.
Interval trigamma(const Interval& a) {
  const Interval rough = hurwitz_zeta(2, a);
  const int bits = WorkingPrecision::bits();
  if (bits <= WorkingPrecision::high || !rough.is_bounded() || !(a.width() < sqrt_eps))
    return rough;
  Interval y = a;
  Interval passed;
  for (; y.lower() < 1.0; y = y + 1.0) passed = passed + 1.0 / square(y);
  const int half_the_bits = bits / 2;
  const Interval step = power_at(Interval(2.0), Interval(-half_the_bits));
  const auto chord_from = [&](const Interval& x) {
    const Interval next = (x + step).middle();
    return (digamma(next) - digamma(x)) / (next - x);
  };
  const Interval chords = hull(chord_from(y.upper()), chord_from((y - step * 2.0).lower()));
  return chords.width() < rough.width() ? passed + chords : rough;
}

}  // namespace

Interval log_gamma(const Interval& a) {
  // Between poles log |gamma| is convex: under its chord, and over its tangents.
  const Interval slopes = a.is_point() ? Interval(1.0) : digamma(a);
  if (slopes.sign() != 0) return between_ends(log_gamma_at, stirling_log_gamma, a);
  const Interval first = log_gamma_at(a.lower());
  const Interval last = log_gamma_at(a.upper());
  const Interval span = hull(0.0, a.width());
  const Interval floor =
      max((first + slopes.lower() * span).lower(), (last - slopes.upper() * span).lower());
  return hull(a.sign() > 0 ? max(floor, -0.125) : floor, hull(first, last));
}

Interval gamma(const Interval& a) {
  // MPFR's gamma goes through its logarithm, and is as slow beside the zeros of that.
  if (a.is_point() && !is_beside_a_zero(a)) return rising(mpfr_gamma, a);
  const Interval size = exp(log_gamma(a));
  if (a.sign() > 0) return size;
  const Interval pole = floor(a.upper());
  return !pole.is_point() ? hull(size, -size) : is_odd(pole) ? -size : size;
}

Interval log_gamma_term(int k, const Interval& a) {
  if (k == 1) return digamma(a);
  return (k == 2 ? trigamma(a) : hurwitz_zeta(k, a)) / (k % 2 == 0 ? k : -k);
}

FastInterval gamma(FastInterval a) {
  return by_mpfr([](const Interval& u) { return gamma(u); }, a);
}

FastInterval log_gamma(FastInterval a) {
  return by_mpfr([](const Interval& u) { return log_gamma(u); }, a);
}

FastInterval log_gamma_term(int k, FastInterval a) {
  return by_mpfr([k](const Interval& u) { return log_gamma_term(k, u); }, a);
}

}  // namespace nadir
