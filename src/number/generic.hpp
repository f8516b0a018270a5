// What a method needs of its numbers, under the same names for a double and for a `Big`. The forms
// for doubles that are not here are in base/real.hpp.
#pragma once

#include <concepts>

#include "number/big.hpp"

namespace nadir {

struct BigRange {
  Big lo, hi;
};

template <class N>
using RangeOf = std::conditional_t<std::same_as<N, double>, Range, BigRange>;

/// A braced pair of doubles is never taken for one.
template <class R>
concept IsBigRange = std::same_as<R, BigRange>;

template <class N>
struct JetOf {
  N f, df, d2f;
};

template <class N>
struct PointOf {
  N x, y;
};

using Point = PointOf<double>;

inline double abs(double x) { return std::abs(x); }
inline double sqrt(double x) { return std::sqrt(x); }
inline double hypot(double a, double b) { return std::hypot(a, b); }
inline double min(double a, double b) { return std::min(a, b); }
inline double max(double a, double b) { return std::max(a, b); }
inline double with_sign(double size, double sign) { return std::copysign(size, sign); }
inline double times_power_of_two(double x, int power) { return std::ldexp(x, power); }
inline bool is_nan(double x) { return std::isnan(x); }
inline bool is_finite(double x) { return std::isfinite(x); }
inline double log2_of(double x) { return std::log2(x); }
inline double as_double(double x) { return x; }
inline Range as_double(Range range) { return range; }
inline bool can_be_split(Range range) { return holds_a_double(range); }

inline Big abs(const Big& x) { return Big::of(mpfr_abs, x); }
inline Big sqrt(const Big& x) { return Big::of(mpfr_sqrt, x); }
inline Big hypot(const Big& a, const Big& b) { return Big::of(mpfr_hypot, a, b); }
inline Big min(const Big& a, const Big& b) { return b < a ? b : a; }
inline Big max(const Big& a, const Big& b) { return a < b ? b : a; }
inline Big with_sign(const Big& size, const Big& sign) { return sign < 0 ? -abs(size) : abs(size); }
inline Big times_power_of_two(const Big& x, int power) {
  return Big::of(
      [power](mpfr_ptr y, mpfr_srcptr u, mpfr_rnd_t way) { mpfr_mul_2si(y, u, power, way); }, x);
}
inline bool is_nan(const Big& x) { return mpfr_nan_p(x.get()) != 0; }
inline bool is_finite(const Big& x) { return mpfr_number_p(x.get()) != 0; }
inline double as_double(const Big& x) { return mpfr_get_d(x.get(), MPFR_RNDN) + 0.0; }
inline double log2_of(const Big& x) {
  long exponent = 0;
  const double fraction = mpfr_get_d_2exp(&exponent, x.get(), MPFR_RNDN);
  return std::log2(fraction) + (mpfr_regular_p(x.get()) ? static_cast<double>(exponent) : 0);
}

/// The spacing of numbers at 1.
template <class N>
N epsilon() {
  return times_power_of_two(N(1), std::same_as<N, double> ? 1 - std::numeric_limits<double>::digits
                                                          : 1 - WorkingPrecision::bits());
}

/// The least size that is worth telling from 0. MPFR's own is too far down for a search to reach.
template <class N>
N tiniest() {
  return std::same_as<N, double>
             ? N(smallest_normal)
             : times_power_of_two(N(smallest_normal), -4 * WorkingPrecision::bits());
}

inline int sign_of(const Big& x) { return static_cast<int>(x > 0) - static_cast<int>(x < 0); }
inline bool opposite_signs(const Big& a, const Big& b) { return sign_of(a) * sign_of(b) < 0; }
inline Big square(const Big& x) { return x * x; }
inline Big halfway(const Big& a, const Big& b) { return (a + b) / 2; }
inline Big part_way(const Big& a, const Big& b, const Big& t) { return a + t * (b - a); }
inline Big spacing_at(const Big& x) { return abs(x) * epsilon<Big>(); }
inline Big least_step_at(const Big& x) { return x == 0 ? tiniest<Big>() : spacing_at(x); }
inline Big neighbour(const Big& x, int side) { return x + side * least_step_at(x); }

inline BigRange spanning(const Big& a, const Big& b) { return {min(a, b), max(a, b)}; }
Range as_double(const IsBigRange auto& r) { return {as_double(r.lo), as_double(r.hi)}; }
Big width(const IsBigRange auto& r) { return r.hi - r.lo; }
Big half_width(const IsBigRange auto& r) { return width(r) / 2; }
bool contains(const IsBigRange auto& r, const Big& x) { return r.lo <= x && x <= r.hi; }
bool strictly_inside(const IsBigRange auto& r, const Big& x) { return r.lo < x && x < r.hi; }
bool is_bounded(const IsBigRange auto& r) { return is_finite(r.lo) && is_finite(r.hi); }
Big farthest_from_zero(const IsBigRange auto& r) { return max(abs(r.lo), abs(r.hi)); }
Big nearest_to_zero(const IsBigRange auto& r) { return max(max(r.lo, -r.hi), 0); }
Big confine(const Big& x, const IsBigRange auto& r) { return min(max(x, r.lo), r.hi); }
bool can_be_split(const IsBigRange auto& r) {
  return width(r) > 2 * least_step_at(nearest_to_zero(r));
}

}  // namespace nadir
