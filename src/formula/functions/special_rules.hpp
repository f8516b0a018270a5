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
      return x.holds_zero() ? rules::wild(I(-1, infinity), n, Regularity::partly_defined).series
                            : series::log_gamma_series(log_gamma(x), x, n);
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

template <class I>
EnclosureOf<I> choose(const TaylorOf<I>& n, const TaylorOf<I>& k) {
  const auto is_count = [](const TaylorOf<I>& u) {
    return u.size() == 1 && u[0].is_point() && u[0].holds_an_integer();
  };
  if (is_count(n) && is_count(k) && n[0].sign() >= 0) {
    // Up to here the count is exact in a double, and the product is much faster than gamma.
    constexpr double most_exact = 50;
    const bool is_none = k[0].sign() < 0 || n[0] < k[0];
    if (is_none || n[0] <= most_exact)
      return {TaylorOf<I>::constant(is_none ? 0
                                            : binomial(static_cast<std::size_t>(n[0].nearest()),
                                                       static_cast<std::size_t>(k[0].nearest())),
                                    n.order)};
  }
  const auto one = TaylorOf<I>::constant(1.0, n.order);
  return exp_of(log_gamma_ratio(n + one, k + one, n - k + one));
}

/// P(a, x), or with a `sign` of -1 Q(a, x), for a constant shape.
template <class I>
EnclosureOf<I> incomplete_gamma(const TaylorOf<I>& a, const TaylorOf<I>& x, double sign) {
  if (a[0].sign() <= 0)
    return a[0] <= 0.0 ? rules::nowhere<I>(x.order)
                       : rules::wild(I(0, 1), x.order, Regularity::partly_defined);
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
  const long n = std::lround(order[0].nearest());
  if (!order[0].holds(static_cast<double>(n)) || !(order[0].width() < sqrt_eps))
    return rules::wild(I::whole(), x.order, Regularity::partly_defined);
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
  if (const I halves = turned / 180.0; halves.is_point() && halves.holds_an_integer()) sine = 0.0;
  return compose(series::periodic(sine, cosine, -1, order),
                 radian * TaylorOf<I>::variable(u, order));
}

}  // namespace nadir::special_rules
