// The ranges of the elementary functions, over either kind of interval.
#pragma once

#include <concepts>

#include "number/fast_interval.hpp"
#include "number/interval.hpp"

namespace nadir {

template <class I>
concept AnyInterval = std::same_as<I, FastInterval> || std::same_as<I, Interval>;

template <AnyInterval I>
bool is_whole_number(const I& a) {
  return a.is_point() && a.holds_an_integer();
}

template <AnyInterval I>
I floor(const I& a) {
  return rising({::floor, mpfr_rint_floor, Ulps::exact}, a);
}

template <AnyInterval I>
I ceil(const I& a) {
  return rising({::ceil, mpfr_rint_ceil, Ulps::exact}, a);
}

template <AnyInterval I>
I exp(const I& a) {
  return max(rising({::exp, mpfr_exp, Ulps::few}, a), 0.0);
}

/// This and `sqrt` take the part of `a` that is not negative.
template <AnyInterval I>
I log(const I& a) {
  const I part = max(a, 0.0);
  return part.is_zero() ? I(-infinity, -largest) : rising({::log, mpfr_log, Ulps::few}, part);
}

template <AnyInterval I>
I sqrt(const I& a) {
  return max(rising({::sqrt, mpfr_sqrt, Ulps::few}, max(a, 0.0)), 0.0);
}

template <AnyInterval I>
I sinh(const I& a) {
  return rising({::sinh, mpfr_sinh, Ulps::several}, a);
}

template <AnyInterval I>
I cosh(const I& a) {
  return rising({::cosh, mpfr_cosh, Ulps::several}, abs(a));
}

template <class I>
struct SineAndCosine {
  I sine, cosine;
};

/// The range of a wave over less than half its period, from its values and slopes at the ends.
template <class I>
I wave_range(const I& first, const I& last, const I& first_slope, const I& last_slope) {
  I range = hull(first, last);
  if (first_slope.sign() >= 0 && last_slope.sign() <= 0 && range.upper().sign() > 0)
    range = hull(range, 1.0);
  if (first_slope.sign() <= 0 && last_slope.sign() >= 0 && range.lower().sign() < 0)
    range = hull(range, -1.0);
  return range;
}

template <AnyInterval I>
SineAndCosine<I> sin_cos(const I& a) {
  const auto anything = [] { return SineAndCosine<I>{{-1, 1}, {-1, 1}}; };
  if (!is_bounded(a.outward())) return anything();  // beyond doubles, reducing the angle is slow
  const double width = a.width().outward().hi;
  if (width > 6) return anything();
  if (width > 3) {
    const I middle = a.middle();
    if (!(a.lower() < middle && middle < a.upper())) return anything();
    const SineAndCosine<I> left = sin_cos(hull(a.lower(), middle));
    const SineAndCosine<I> right = sin_cos(hull(middle, a.upper()));
    return {hull(left.sine, right.sine), hull(left.cosine, right.cosine)};
  }
  const auto [first_sine, first_cosine] = sin_cos_at(a.lower());
  if (a.is_point()) return {first_sine, first_cosine};
  const auto [last_sine, last_cosine] = sin_cos_at(a.upper());
  return {wave_range(first_sine, last_sine, first_cosine, last_cosine),
          wave_range(first_cosine, last_cosine, -first_sine, -last_sine)};
}

/// By squaring, which for a small exponent is much faster than a correctly rounded power.
template <class I>
I small_power(const I& base, int exponent) {
  if (exponent == 1) return base;
  const I half = square(small_power(base, exponent / 2));
  return exponent % 2 == 0 ? half : half * base;
}

/// `exponent` is a single integer.
template <AnyInterval I>
I integer_power(const I& base, const std::type_identity_t<I>& exponent) {
  constexpr double most_by_squaring = 64;
  if (exponent.sign() < 0) return 1.0 / integer_power(base, -exponent);
  if (exponent.is_zero()) return 1.0;
  const I ends = is_odd(exponent) ? base : abs(base);
  if (exponent <= most_by_squaring && ends.is_bounded()) {
    const int n = static_cast<int>(exponent.nearest());
    return ends.holds_zero() ? hull(small_power(ends.lower(), n), small_power(ends.upper(), n))
                             : small_power(ends, n);
  }
  return hull(power_at(ends.lower(), exponent), power_at(ends.upper(), exponent));
}

/// Takes the part of `base` that is not negative.
template <AnyInterval I>
I real_power(const I& base, const I& exponent) {
  const I part = max(base, 0.0);
  if (part.is_zero()) return exponent.sign() > 0 ? I(0.0) : I(0, infinity);
  if (part.is_point() && exponent.is_point()) return power_at(part, exponent);
  return exp(exponent * log(part));
}

}  // namespace nadir
