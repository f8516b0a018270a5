#include "number/special_ranges.hpp"

#include <numbers>
#include <optional>
#include <utility>

#include "number/gamma.hpp"
#include "number/generic.hpp"

namespace nadir {
namespace {

constexpr int guard_bits = 32;

Interval two_to(int power) { return times_power_of_two(Big(1), power).as_interval(); }

/// Far below any double. Much nearer to 0, MPFR's series are slow, and then underflow and abort.
Interval least_argument() { return two_to(-4000); }

/// The zero of a rising function: Newton's `step` from a guess, and then a proved change of sign.
template <class Function, class Step>
Interval zero_of(Function g, Step step, Interval x) {
  constexpr int most_steps = 200;
  const int bits = WorkingPrecision::bits();
  const WorkingPrecision precision(bits + guard_bits);
  for (int steps = 0; steps < most_steps; ++steps) {
    const Interval change = step(x);
    if (!change.is_bounded()) break;
    x = (x - change.middle()).middle();
    if (change.holds_zero() || abs(change) <= abs(x) * two_to(-bits / 2 - guard_bits / 2)) break;
  }
  for (int doubt = -bits - 2; doubt < 0; doubt += std::max(4, (bits + doubt) / 2)) {
    const Interval radius = abs(x) * two_to(doubt);
    if (g((x - radius).lower()).sign() < 0 && g((x + radius).upper()).sign() > 0)
      return x + hull(-radius, radius);
  }
  return Interval::whole();
}

Interval bell(const Interval& x) { return exp(-square(x)) * 2.0 / sqrt(Interval::pi()); }

/// In few bits if those hold it, since MPFR divides by such a number much the faster.
Interval short_sum(const Interval& a, int k) {
  if (WorkingPrecision::bits() > WorkingPrecision::high) {
    const WorkingPrecision precision(WorkingPrecision::low);
    if (Interval sum = a + k; sum.is_point()) return sum;
  }
  return a + k;
}

/// P(a, x) over x^a e^-x / gamma(a) (DLMF 8.7.1). The last terms shrink faster than those of a
/// geometric series.
Interval lower_tail_factor(const Interval& a, const Interval& x) {
  const Interval negligible = two_to(-WorkingPrecision::bits()) / a;  // the sum is over 1/a
  Interval term = 1.0 / a;
  Interval sum;
  int k = 1;
  for (; !(term < negligible && x < a + k); ++k) {
    sum = sum + term;
    term = term * x / short_sum(a, k);
  }
  return sum + hull(0.0, term / (1.0 - x / (a + k)));
}

/// MPFR's series for erf aborts at a partial sum under 2^-1024, and never ends at one that rounds
/// to 0, as its second can at the square root of 3. So it gets no argument that has so many bits,
/// or more than its result. Beyond its reach it only says that erf is all but 1.
bool suits_mpfr_erf(const Interval& x) {
  constexpr int most_bits = 900;
  return WorkingPrecision::bits() <= most_bits ||
         Interval(2.0 * WorkingPrecision::bits()) < square(x);
}

Interval in_working_bits(const Interval& x) { return x + 0.0; }

/// erf(x) is P(1/2, x^2).
Interval erf_by_series(const Interval& x, int spare_bits) {
  const WorkingPrecision precision(WorkingPrecision::bits() + guard_bits + spare_bits);
  return x * bell(x) * lower_tail_factor(0.5, square(x)) / 2.0;
}

Interval erf_at(const Interval& x) {
  return suits_mpfr_erf(x) ? rising(mpfr_erf, in_working_bits(x)) : erf_by_series(x, 0);
}

/// The terms that Laplace's continued fraction needs at x, or nothing if MPFR is the faster.
std::optional<int> terms_for_erfc(double x, int bits) {
  if (x <= 0 || x * x > 2 * bits) return std::nullopt;  // MPFR has an asymptotic series
  double gained = 0;
  for (int k = 1; k <= bits / 2; ++k) {
    const double root = std::sqrt(x * x + 2 * k);
    gained += std::log2((root + x) / (root - x));
    if (gained > bits + guard_bits) return k;
  }
  return std::nullopt;
}

/// In the near tail MPFR subtracts erf from 1 in ever more precision. The continued fraction (DLMF
/// 7.9.1) has positive terms, so any rest that is not negative encloses it.
Interval erfc_at(const Interval& x) {
  const int bits = WorkingPrecision::bits();
  const std::optional<int> terms = terms_for_erfc(x.nearest(), bits);
  if (!terms && suits_mpfr_erf(x)) return falling(mpfr_erfc, in_working_bits(x));
  if (!terms) {
    const double cancelled_bits = square(std::max(x.nearest(), 0.0)) / std::numbers::ln2;
    return 1.0 - erf_by_series(x, static_cast<int>(cancelled_bits));
  }
  const WorkingPrecision precision(bits + guard_bits);
  Interval fraction = x + Interval(0, infinity);
  for (int k = *terms; k > 0; --k) fraction = x + 0.5 * k / fraction;
  return bell(x) / 2.0 / fraction;
}

/// log erfc is concave, so Newton's method on it converges from above.
Interval erfc_inverse_at(const Interval& y) {
  if (y <= 0.0) return {largest, infinity};
  if (!(y < 0.5)) return erf_inverse(1.0 - y);
  return zero_of([&](const Interval& x) { return y - erfc(x); },
                 [&](const Interval& x) {
                   const Interval tail = erfc(x);
                   return log(y / tail) * tail / bell(x);
                 },
                 sqrt(-log(y)).middle());
}

Interval erf_inverse_at(const Interval& y) {
  if (y.sign() <= 0) return y.is_zero() ? y : -erf_inverse_at(-y);
  if (Interval(0.5) < y) return erfc_inverse(1.0 - y);
  const auto excess = [&](const Interval& x) { return erf(x) - y; };
  return zero_of(
      excess, [&](const Interval& x) { return excess(x) / bell(x); }, y);
}

Interval lambert_w_at(const Interval& x) {
  if (x.is_zero()) return x;
  if (!x.is_bounded()) return x.sign() > 0 ? Interval(1, infinity) : -1.0;
  // Near the branch point W is -1 + p - p^2/3 + ..., and lies between -1 and -1 + p.
  const Interval p = sqrt((x * Interval::literal("e") + 1.0) * 2.0);
  Interval near_branch = hull(-1.0, p - 1.0);
  if (p.holds_zero()) return near_branch;
  const auto excess = [&](const Interval& w) { return w * exp(w) - x; };
  const Interval guess = x < -0.25 ? p - 1.0 - square(p) / 3.0
                         : x < 3.0 ? rising(mpfr_log1p, x)
                                   : log(x) - log(log(x));
  const Interval w = zero_of(
      excess, [&](const Interval& u) { return excess(u) / (exp(u) * (u + 1.0)); }, guess.middle());
  return intersection(w, x < 0.0 ? near_branch : hull(0.0, x));
}

/// x^a e^-x / gamma(a), which times a slowly changing factor is each tail.
Interval tail_size(const Interval& a, const Interval& x) { return exp(a * log(x) - x) / gamma(a); }

/// The factor of Q. For a shape up to 1, Legendre's continued fraction (DLMF 8.9.2) has no negative
/// term, so any rest that is not negative encloses it. A recurrence then raises the shape (8.8.2).
Interval upper_tail_factor(const Interval& a, const Interval& x) {
  const int steps = static_cast<int>(ceil(a).nearest()) - 1;
  const Interval least_shape = a - steps;
  const int bits = WorkingPrecision::bits();
  Interval factor;
  for (int terms = 4; terms < 2 * bits; terms *= 2) {
    Interval rest(0, infinity);
    for (int k = terms; k > 0; --k) rest = (k - least_shape) / (1.0 + k / (x + rest));
    factor = 1.0 / (x + rest);
    if (factor.width() < factor * two_to(guard_bits / 2 - bits)) break;
  }
  for (int k = 0; k < steps; ++k) factor = ((least_shape + k) * factor + 1.0) / x;
  return factor;
}

enum class Tail { lower, upper };

Interval gamma_tail_at(Tail tail, const Interval& a, const Interval& x) {
  if (x.is_zero() || !x.is_bounded()) return x.is_zero() == (tail == Tail::upper) ? 1.0 : 0.0;
  if (a < least_argument()) return {0, 1};
  const int bits = WorkingPrecision::bits();
  // The fraction takes about (bits/6)^2/x terms. Q from the series loses about 1.5 x bits.
  const Tail direct = x < max(a, bits / 8.0) ? Tail::lower : Tail::upper;
  const bool cancels = direct == Tail::lower && tail == Tail::upper;
  const WorkingPrecision precision(bits + guard_bits + (cancels ? bits / 4 : 0));
  const Interval share =
      tail_size(a, x) * (direct == Tail::lower ? lower_tail_factor(a, x) : upper_tail_factor(a, x));
  return intersection(direct == tail ? share : 1.0 - share, {0, 1});
}

/// Each tail is monotone in a and in x, the opposite ways.
Interval gamma_tail(Tail tail, const Interval& a, const Interval& x) {
  if (a.is_point() && x.is_point()) return gamma_tail_at(tail, a, x);
  return hull(gamma_tail_at(tail, a.upper(), x.lower()), gamma_tail_at(tail, a.lower(), x.upper()));
}

using Bessel = int (*)(mpfr_ptr, long, mpfr_srcptr, mpfr_rnd_t);

Interval by_series(Bessel function, long order, const Interval& x) {
  Interval value;
  const bool is_inexact = function(value.set_lo(), order, x.lo(), MPFR_RNDD) != 0;
  mpfr_set(value.set_hi(), value.lo(), MPFR_RNDU);
  if (is_inexact) mpfr_nextabove(value.set_hi());
  return {value.lo(), value.hi()};
}

/// Widths add where the recurrence subtracts, and so outgrow its values by this many bits.
int bits_lost_in_recurrence(long order, double x) {
  double lost = 0;
  for (long k = 1; k < order; ++k) {
    const double ratio = std::min(static_cast<double>(k) / x, 1 / eps);
    lost += std::asinh(ratio) - std::acosh(std::max(ratio, 1.0));
  }
  return static_cast<int>(lost / std::numbers::ln2);
}

/// Orders 0 and 1. A Taylor series asks for many orders at the same one or two points, and each of
/// these can take a tenth of a second, so the last two pairs are kept.
std::array<Interval, 2> first_orders(Bessel function, const Interval& x) {
  struct Kept {
    Bessel function = nullptr;
    int bits = 0;
    Interval x;
    std::array<Interval, 2> values;
  };
  thread_local std::array<Kept, 2> kept;
  const int bits = WorkingPrecision::bits();
  for (const Kept& one : kept) {
    if (one.function == function && one.bits == bits && one.x.holds(x)) return one.values;
  }
  kept[1] = kept[0];
  kept[0] = {function, bits, x, {by_series(function, 0, x), by_series(function, 1, x)}};
  return kept[0].values;
}

/// Upward from orders 0 and 1 (DLMF 10.6.1).
Interval by_recurrence(Bessel function, long order, const Interval& x) {
  constexpr int bits_together = 64;  // so that neighbouring orders share a precision
  const int lost = bits_lost_in_recurrence(order, x.nearest()) + guard_bits;
  const WorkingPrecision precision(WorkingPrecision::bits() +
                                   (lost / bits_together + 1) * bits_together);
  auto [below, value] = first_orders(function, x);
  if (order == 0) return below;
  for (long k = 1; k < order; ++k)
    below = std::exchange(value, value * (2.0 * static_cast<double>(k)) / x - below);
  return value;
}

Interval at_point(Bessel function, long order, const Interval& x) {
  if (!is_bounded(x.outward())) return {-1, 1};  // beyond doubles, reducing the angle is slow
  if (x.is_zero()) return by_series(function, order, x);
  if (x < least_argument())
    return hull(by_series(function, order, 0.0), by_series(function, order, least_argument()));
  // MPFR's series is the faster for low orders, but for Y in many bits, and takes minutes for high
  // ones. The recurrence would lose a J that is falling with its order.
  constexpr long high_order = 32;
  const bool is_stable = function == mpfr_yn || Interval(static_cast<double>(order)) < x;
  const bool is_slow = order >= high_order ||
                       (function == mpfr_yn && WorkingPrecision::bits() > WorkingPrecision::high);
  return is_slow && is_stable ? by_recurrence(function, order, x) : by_series(function, order, x);
}

/// For x and an order that are not negative. Both kinds are monotone up to the order, or up to 1.
/// Beyond it they are under 1 in size, and their slopes under 2.
Interval bessel_range(Bessel function, long order, const Interval& x) {
  if (x.is_point()) return at_point(function, order, x);
  const Interval turn = static_cast<double>(std::max(order, 1L));
  if (x <= turn)
    return hull(at_point(function, order, x.lower()), at_point(function, order, x.upper()));
  if (x.lower() < turn)
    return hull(bessel_range(function, order, hull(x.lower(), turn)),
                bessel_range(function, order, hull(turn, x.upper())));
  const Interval middle = x.middle();
  if (!(x.width() < 1.0)) return {-1, 1};
  return intersection({-1, 1}, at_point(function, order, middle) + Interval(-2, 2) * (x - middle));
}

}  // namespace

Interval erf(const Interval& x) {
  return x.is_point() ? erf_at(x) : hull(erf_at(x.lower()), erf_at(x.upper()));
}

FastInterval erf(FastInterval x) { return rising({::erf, mpfr_erf, Ulps::few}, x); }

Interval erfc(const Interval& x) {
  return x.is_point() ? erfc_at(x) : hull(erfc_at(x.upper()), erfc_at(x.lower()));
}

FastInterval erfc(FastInterval x) { return falling({::erfc, mpfr_erfc, Ulps::several}, x); }

Interval erf_inverse(const Interval& y) {
  return hull(erf_inverse_at(y.lower()), erf_inverse_at(y.upper()));
}

Interval erfc_inverse(const Interval& y) {
  return y.is_point() ? erfc_inverse_at(y)
                      : hull(erfc_inverse_at(y.lower()), erfc_inverse_at(y.upper()));
}

Interval lambert_w(const Interval& x) {
  return hull(lambert_w_at(x.lower()), lambert_w_at(x.upper()));
}

Interval gamma_p(const Interval& a, const Interval& x) { return gamma_tail(Tail::lower, a, x); }
Interval gamma_q(const Interval& a, const Interval& x) { return gamma_tail(Tail::upper, a, x); }

Interval bessel_j(long order, const Interval& x) {
  const double mirrored = order % 2 == 0 ? 1 : -1;
  if (order < 0) return bessel_j(-order, x) * mirrored;
  if (x.lower().sign() >= 0) return bessel_range(mpfr_jn, order, x);
  const Interval left = bessel_range(mpfr_jn, order, max(-x, 0.0)) * mirrored;
  return x.sign() < 0 ? left : hull(left, bessel_range(mpfr_jn, order, max(x, 0.0)));
}

Interval bessel_y(long order, const Interval& x) {
  return bessel_range(mpfr_yn, std::abs(order), x) * (order < 0 && order % 2 != 0 ? -1.0 : 1.0);
}

}  // namespace nadir
