// The Taylor series of smooth functions about an interval `u`, which lies in the closure of the
// function's domain and has no pole in it.
#pragma once

#include "number/gamma.hpp"
#include "number/taylor.hpp"

namespace nadir::series {

inline double real(std::size_t k) { return static_cast<double>(k); }

/// A function whose second derivative is `sign` times itself.
template <class I>
TaylorOf<I> periodic(const I& value, const I& slope, double sign, std::size_t order) {
  TaylorOf<I> series = TaylorOf<I>::constant(value, order);
  series.terms.reserve(order + 1);
  if (order > 0) series.terms.push_back(slope);
  for (std::size_t k = 2; k <= order; ++k)
    series.terms.push_back(series[k - 2] / (sign * real(k * (k - 1))));
  return series;
}

/// Term k is binomial(p, k) times `power(k)`, which is u^(p - k).
template <class I, class Powers>
TaylorOf<I> binomial_series(const I& p, std::size_t order, Powers power) {
  TaylorOf<I> series = TaylorOf<I>::constant(power(0), order);
  I coefficient = 1.0;
  for (std::size_t k = 1; k <= order; ++k) {
    coefficient = coefficient * (p - real(k - 1)) / real(k);
    if (coefficient.is_zero()) break;
    series.terms.push_back(coefficient * power(k));
  }
  return series;
}

/// The nth root, whose value is `root`.
template <class I>
TaylorOf<I> root_series(const I& root, double n, std::size_t order) {
  return binomial_series(I(1.0) / n, order,
                         [&](std::size_t k) { return integer_power(root, 1 - n * real(k)); });
}

/// `unit` is the logarithm of the base.
template <class I>
TaylorOf<I> logarithm(const I& value, const I& u, const I& unit, std::size_t order) {
  TaylorOf<I> series = TaylorOf<I>::constant(value, order);
  for (std::size_t k = 1; k <= order; ++k) {
    series.terms.push_back(integer_power(u, -real(k)) / (unit * (k % 2 == 0 ? -real(k) : real(k))));
  }
  return series;
}

/// t' = 1 + sign t^2, with the slope given separately because that form cancels.
template <class I>
TaylorOf<I> tangent(const I& value, const I& slope, double sign, std::size_t order) {
  TaylorOf<I> series = TaylorOf<I>::constant(value, order);
  if (order > 0) series.terms.push_back(slope);
  for (std::size_t k = 2; k <= order; ++k) {
    series.terms.push_back(square(TaylorOf<I>{series.terms, k - 1})[k - 1] / (sign * real(k)));
  }
  return series;
}

/// A function whose derivative is (a + b u^2)^p, where that base is not negative.
template <class I>
TaylorOf<I> inverse_function(const I& value, const I& u, double a, double b, double p,
                             std::size_t order) {
  if (order == 0) return TaylorOf<I>::constant(value, 0);
  TaylorOf<I> base =
      TaylorOf<I>::constant(a, order - 1) + b * square(TaylorOf<I>::variable(u, order - 1));
  base.terms[0] = max(base[0], 0.0);
  const TaylorOf<I> outer = binomial_series(I(p), order - 1, [&](std::size_t k) {
    return p == -1 ? integer_power(base[0], -1 - real(k))
                   : integer_power(sqrt(base[0]), -1 - 2 * real(k));
  });
  return integral(value, compose(outer, base), order);
}

template <class I>
TaylorOf<I> with_value(TaylorOf<I> series, const I& value) {
  series.terms[0] = value;
  return series;
}

template <class I>
TaylorOf<I> exponential(const I& u, std::size_t order) {
  const I value = exp(u);
  return periodic(value, value, 1, order);
}

template <class I>
TaylorOf<I> natural_logarithm(const I& u, std::size_t order) {
  return logarithm(log(u), u, I(1.0), order);
}

template <class I>
TaylorOf<I> arctangent(const I& u, std::size_t order) {
  return inverse_function(rising({::atan, mpfr_atan, Ulps::few}, u), u, 1, 1, -1, order);
}

/// A function whose derivative is `sign` times that of erf.
template <class I>
TaylorOf<I> error_function(const I& value, const I& u, double sign, std::size_t order) {
  const TaylorOf<I> exponent = -square(TaylorOf<I>::variable(u, order));
  const TaylorOf<I> bell = compose(exponential(exponent[0], order), exponent);
  return integral(value, (2 * sign / sqrt(I::pi())) * bell, order);
}

template <class I>
TaylorOf<I> log_gamma_series(const I& value, const I& u, std::size_t order) {
  TaylorOf<I> series = TaylorOf<I>::constant(value, order);
  for (std::size_t k = 1; k <= order; ++k)
    series.terms.push_back(log_gamma_term(static_cast<int>(k), u));
  return series;
}

/// u^p. Unless p is one integer, `u` is not negative.
template <class I>
TaylorOf<I> power(const I& u, const I& p, std::size_t order) {
  if (is_whole_number(p)) {
    return binomial_series(p, order, [&](std::size_t k) -> I {
      const I exponent = p - real(k);
      if (exponent.is_point()) return integer_power(u, exponent);
      return I::whole();  // too large an exponent to subtract from exactly
    });
  }
  if (u.holds_zero())
    return binomial_series(p, order, [&](std::size_t k) { return real_power(u, p - real(k)); });
  const I value = real_power(u, p);
  return binomial_series(p, order, [&](std::size_t k) {
    const bool thin = u.is_point() || k == 0 || k > 2;
    return thin ? value / integer_power(u, real(k)) : real_power(u, p - real(k));
  });
}

}  // namespace nadir::series
