// The special functions over a box, with their Taylor series.
#pragma once

#include "formula/functions/rows.hpp"
#include "number/special_ranges.hpp"

namespace nadir::special_rules {

/// The series of a function whose slope is `slope_of` its own value and its argument. Each pass
/// makes one more term right.
template <class I, class Slope>
TaylorOf<I> by_its_equation(const I& value, std::size_t order, Slope slope_of) {
  TaylorOf<I> series = TaylorOf<I>::constant(value, 0);
  for (std::size_t k = 1; k <= order; ++k) series = integral(value, slope_of(series), k);
  return series;
}

template <class I>
TaylorOf<I> exp_of(const TaylorOf<I>& u) {
  return compose(series::exponential(u[0], u.order), u);
}

/// The inverse of erf, whose value is `value`; with a `sign` of -1, of erfc.
template <class I>
TaylorOf<I> inverse_error_function(const I& value, double sign, std::size_t order) {
  return by_its_equation(value, order, [sign](const TaylorOf<I>& w) {
    return (sqrt(I::pi()) * (sign / 2)) * exp_of(square(w));
  });
}

template <class I>
EnclosureOf<I> lambert(const TaylorOf<I>& u) {
  I above_branch = u[0] + exp(I(-1.0));
  const Regularity regularity = rules::clip(above_branch, {{0, infinity}, true});
  if (regularity == Regularity::undefined) return rules::nowhere<I>(u.order);
  const std::size_t order = u.size() == 1 ? 0 : regularity == Regularity::smooth ? u.order : 1;
  const I value = by_mpfr([](const Interval& x) { return lambert_w(x); }, u[0]);
  return rules::composed(by_its_equation(value, order,
                                         [](const TaylorOf<I>& w) {
                                           return exp_of(-w) /
                                                  (w + TaylorOf<I>::constant(1.0, w.order));
                                         }),
                         u, regularity);
}

template <class I>
TaylorOf<I> digamma_series(const I& u, std::size_t order) {
  TaylorOf<I> series = TaylorOf<I>::constant(log_gamma_term(1, u), order);
  for (std::size_t k = 2; k <= order + 1; ++k)
    series.terms.push_back(log_gamma_term(static_cast<int>(k), u) * series::real(k));
  return series;
}

/// The first log gamma of positive arguments, less the other two.
template <class I>
EnclosureOf<I> log_gamma_ratio(const TaylorOf<I>& whole, const TaylorOf<I>& part,
                               const TaylorOf<I>& rest) {
  const auto log_gamma_of = [](const TaylorOf<I>& u) {
    return rules::smooth_function(u, rows::positive, [](const I& x, std::size_t n) {
      if (!x.holds_zero()) return series::log_gamma_series(log_gamma(x), x, n);
      // Gamma falls from its pole at 0 until past 1, and is never under 1/e.
      const I least = x <= 1.0 ? log_gamma(x.upper()) : I(-1.0);
      return rules::wild(least + I(0, infinity), n, Regularity::partly_defined).series;
    });
  };
  const std::array<EnclosureOf<I>, 3> logs = {log_gamma_of(whole), log_gamma_of(part),
                                              log_gamma_of(rest)};
  const Regularity regularity =
      worse(logs[0].regularity, worse(logs[1].regularity, logs[2].regularity));
  if (regularity == Regularity::undefined) return rules::nowhere<I>(whole.order);
  return {logs[0].series - logs[1].series - logs[2].series, regularity};
}

template <class I>
EnclosureOf<I> log_beta(const TaylorOf<I>& a, const TaylorOf<I>& b) {
  const EnclosureOf<I> ratio = log_gamma_ratio(a + b, a, b);
  return {-ratio.series, ratio.regularity};
}

template <class I>
EnclosureOf<I> exp_of(const EnclosureOf<I>& u) {
  return u.is_undefined() ? u : EnclosureOf<I>{exp_of(u.series), u.regularity};
}

/// True if `n` may be a count, and `k` a whole number that is below 0 or above that count.
template <class I>
bool may_choose_none(const I& n, const I& k) {
  if (n.sign() < 0 || !max(n, 0.0).holds_an_integer() || !k.holds_an_integer()) return false;
  return k.lower() <= -1.0 || !(k < ceil(max(n, 0.0).lower()) + 1.0);
}

/// A ratio of gamma functions where n, k and n - k exceed -1. Beyond that it has a value, 0, only
/// at the isolated points where n is a count and k is whole.
template <class I>
EnclosureOf<I> choose(const TaylorOf<I>& n, const TaylorOf<I>& k) {
  // Up to here the count is exact in a double, and the product is much faster than gamma.
  constexpr double most_exact = 50;
  const bool is_count = is_whole_number(n[0]) && is_whole_number(k[0]) && n[0].sign() >= 0;
  const bool is_fixed = n.size() == 1 && k.size() == 1;
  if (is_count && (k[0].sign() < 0 || n[0] < k[0])) {
    return is_fixed ? EnclosureOf<I>{TaylorOf<I>::constant(0.0, n.order)}
                    : rules::wild(I(), n.order, Regularity::broken);
  }
  if (is_count && is_fixed && n[0] <= most_exact) {
    return {TaylorOf<I>::constant(binomial(static_cast<std::size_t>(n[0].nearest()),
                                           static_cast<std::size_t>(k[0].nearest())),
                                  n.order)};
  }
  const auto one = TaylorOf<I>::constant(1.0, n.order);
  EnclosureOf<I> ratio = exp_of(log_gamma_ratio(n + one, k + one, n - k + one));
  I& value = ratio.series.terms[0];
  if (is_count) {
    value = hull(ceil(value.lower()), floor(value.upper()));
  } else if (may_choose_none(n[0], k[0])) {
    return rules::wild(ratio.is_undefined() ? I() : hull(value, 0.0), n.order,
                       Regularity::partly_defined);
  }
  return ratio;
}

/// Beyond this order or shape, an enclosure takes too long.
inline constexpr double most_enclosed_shape = 1000;

/// P(a, x), or with a `sign` of -1 Q(a, x), for a constant shape.
template <class I>
EnclosureOf<I> incomplete_gamma(const TaylorOf<I>& a, const TaylorOf<I>& x, double sign) {
  if (a[0] <= 0.0 || x[0].sign() < 0) return rules::nowhere<I>(x.order);
  if (a.size() > 1 || a[0].sign() == 0 || !(a[0] < most_enclosed_shape + 1))
    return rules::wild(I(0, 1), x.order, Regularity::partly_defined);
  return rules::smooth_function(x, {{0, infinity}, true}, [&](const I& u, std::size_t order) {
    const I value = by_mpfr(
        [sign](const Interval& shape, const Interval& at) {
          return sign > 0 ? gamma_p(shape, at) : gamma_q(shape, at);
        },
        a[0], u);
    if (order == 0) return TaylorOf<I>::constant(value, 0);
    const TaylorOf<I> density =
        series::power(u, a[0] - 1.0, order - 1) * exp_of(-TaylorOf<I>::variable(u, order - 1));
    return integral(value, (sign / gamma(a[0])) * density, order);
  });
}

/// J or Y of a constant whole order. Derivative k is a binomial sum of the orders around it (DLMF
/// 10.6.7).
template <Interval (*Bessel)(long, const Interval&), class I>
EnclosureOf<I> bessel(const TaylorOf<I>& order, const TaylorOf<I>& x, const rules::Domain& domain) {
  if (order.size() > 1 || !is_whole_number(order[0]) || !(abs(order[0]) <= most_enclosed_shape))
    return rules::wild(I::whole(), x.order, Regularity::partly_defined);
  const long n = std::lround(order[0].nearest());
  return rules::smooth_function(x, domain, [n](const I& u, std::size_t terms) {
    std::vector<I> around;
    for (long m = n - static_cast<long>(terms); m <= n + static_cast<long>(terms); ++m)
      around.push_back(by_mpfr([m](const Interval& at) { return Bessel(m, at); }, u));
    TaylorOf<I> series = TaylorOf<I>::constant(around[terms], terms);
    for (std::size_t k = 1; k <= terms; ++k) {
      for (std::size_t i = 0; i + 2 < around.size(); ++i)
        around[i] = (around[i] - around[i + 2]) / series::real(2 * k);
      around.resize(around.size() - 2);
      series.terms.push_back(around[terms - k]);
    }
    return series;
  });
}

/// sin(u + quarters * 90) in degrees.
template <class I>
TaylorOf<I> sine_in_degrees(const I& u, double quarters, std::size_t order) {
  const I turned = u + 90 * quarters;
  const I radian = I::pi() / 180.0;
  auto [sine, cosine] = sin_cos(turned * radian);
  // The rational values are 0, 1/2 and 1 in size, at multiples of 30 degrees (Niven's theorem).
  const auto make_exact = [](I& wave, const I& degrees) {
    const I twelfths = degrees / 30.0;
    if (!is_whole_number(twelfths) || !(is_odd(twelfths) || is_whole_number(twelfths / 6.0)))
      return;
    wave = floor(wave * 2.0 + 0.5) / 2.0;
  };
  make_exact(sine, turned);
  make_exact(cosine, turned + 90.0);
  return compose(series::periodic(sine, cosine, -1, order),
                 radian * TaylorOf<I>::variable(u, order));
}

}  // namespace nadir::special_rules
