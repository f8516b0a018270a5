#include "interval/expansions.hpp"

#include "interval/elementary.hpp"

namespace nadir {
namespace {

double real(std::size_t k) { return static_cast<double>(k); }

/// A function whose second derivative is `sign` times itself.
Taylor periodic(const Interval& value, const Interval& slope, double sign, std::size_t order) {
  Taylor series = Taylor::constant(value, order);
  series.terms.reserve(order + 1);
  if (order > 0) series.terms.push_back(slope);
  for (std::size_t k = 2; k <= order; ++k)
    series.terms.push_back(series[k - 2] / (sign * real(k * (k - 1))));
  return series;
}

/// Term k is binomial(p, k) times `power(k)`, which is u^(p - k).
template <class Power>
Taylor binomial_series(const Interval& p, std::size_t order, Power power) {
  Taylor series = Taylor::constant(power(0), order);
  Interval binomial = 1.0;
  for (std::size_t k = 1; k <= order; ++k) {
    binomial = binomial * (p - real(k - 1)) / real(k);
    if (binomial.is_zero()) break;
    series.terms.push_back(binomial * power(k));
  }
  return series;
}

/// The nth root, whose value is `root`.
Taylor root_series(const Interval& root, double n, std::size_t order) {
  return binomial_series(Interval(1.0) / n, order,
                         [&](std::size_t k) { return integer_power(root, 1 - n * real(k)); });
}

/// `unit` is the logarithm of the base.
Taylor logarithm(const Interval& value, const Interval& u, const Interval& unit,
                 std::size_t order) {
  Taylor series = Taylor::constant(value, order);
  for (std::size_t k = 1; k <= order; ++k) {
    series.terms.push_back(integer_power(u, -real(k)) / (unit * (k % 2 == 0 ? -real(k) : real(k))));
  }
  return series;
}

/// t' = 1 + sign t^2, with the slope given separately because that form cancels.
Taylor tangent(const Interval& value, const Interval& slope, double sign, std::size_t order) {
  Taylor series = Taylor::constant(value, order);
  if (order > 0) series.terms.push_back(slope);
  for (std::size_t k = 2; k <= order; ++k) {
    series.terms.push_back(square(Taylor{series.terms, k - 1})[k - 1] / (sign * real(k)));
  }
  return series;
}

/// A function whose derivative is (a + b u^2)^p, where that base is not negative.
Taylor inverse_function(const Interval& value, const Interval& u, double a, double b, double p,
                        std::size_t order) {
  if (order == 0) return Taylor::constant(value, 0);
  Taylor base = Taylor::constant(a, order - 1) + b * square(Taylor::variable(u, order - 1));
  base.terms[0] = max(base[0], 0.0);
  const Taylor outer = binomial_series(p, order - 1, [&](std::size_t k) {
    return p == -1 ? integer_power(base[0], -1 - real(k))
                   : integer_power(sqrt(base[0]), -1 - 2 * real(k));
  });
  return integral(value, compose(outer, base), order);
}

Taylor with_value(Taylor series, const Interval& value) {
  series.terms[0] = value;
  return series;
}

Taylor error_function(const Interval& u, std::size_t order) {
  const Taylor exponent = -square(Taylor::variable(u, order));
  const Taylor bell = compose(expand(Op::exp, exponent[0], order), exponent);
  return integral(rising(mpfr_erf, u), (2.0 / sqrt(Interval::pi())) * bell, order);
}

Taylor log_gamma_series(const Interval& value, const Interval& u, std::size_t order) {
  Taylor series = Taylor::constant(value, order);
  if (order > 0) series.terms.push_back(rising(mpfr_digamma, u));
  for (std::size_t k = 2; k <= order; ++k) {
    series.terms.push_back(hurwitz_zeta(static_cast<int>(k), u) /
                           (k % 2 == 0 ? real(k) : -real(k)));
  }
  return series;
}

}  // namespace

Taylor expand_power(const Interval& u, const Interval& p, std::size_t order) {
  if (p.is_point() && p.holds_an_integer()) {
    return binomial_series(p, order, [&](std::size_t k) {
      const Interval exponent = p - real(k);
      if (exponent.is_point()) return integer_power(u, exponent);
      return Interval::whole();  // too large an exponent to subtract from exactly
    });
  }
  if (u.holds_zero())
    return binomial_series(p, order, [&](std::size_t k) { return real_power(u, p - real(k)); });
  const Interval value = real_power(u, p);
  return binomial_series(p, order, [&](std::size_t k) {
    const bool thin = u.is_point() || k == 0 || k > 2;
    return thin ? value / integer_power(u, real(k)) : real_power(u, p - real(k));
  });
}

Taylor expand(Op op, const Interval& u, std::size_t order) {
  switch (op) {
    case Op::sqrt: return root_series(sqrt(u), 2, order);
    case Op::cbrt: return root_series(rising(mpfr_cbrt, u), 3, order);
    case Op::exp: {
      const Interval value = exp(u);
      return periodic(value, value, 1, order);
    }
    case Op::expm1: return with_value(expand(Op::exp, u, order), rising(mpfr_expm1, u));
    case Op::log: return logarithm(log(u), u, 1.0, order);
    case Op::log2: return logarithm(rising(mpfr_log2, u), u, log(2.0), order);
    case Op::log10: return logarithm(rising(mpfr_log10, u), u, log(10.0), order);
    case Op::log1p: return logarithm(rising(mpfr_log1p, u), u + 1.0, 1.0, order);
    case Op::sin:
    case Op::cos: {
      const SineAndCosine wave = sin_cos(u);
      return op == Op::sin ? periodic(wave.sine, wave.cosine, -1, order)
                           : periodic(wave.cosine, -wave.sine, -1, order);
    }
    case Op::tan: {
      const Interval value = rising(mpfr_tan, u);
      return tangent(value, square(value) + 1.0, 1, order);
    }
    case Op::sinh: return periodic(rising(mpfr_sinh, u), cosh(u), 1, order);
    case Op::cosh: return periodic(cosh(u), rising(mpfr_sinh, u), 1, order);
    case Op::tanh: return tangent(rising(mpfr_tanh, u), 1.0 / square(cosh(u)), -1, order);
    case Op::asin: return inverse_function(rising(mpfr_asin, u), u, 1, -1, -0.5, order);
    case Op::acos:
      return with_value(-inverse_function(0.0, u, 1, -1, -0.5, order), falling(mpfr_acos, u));
    case Op::atan: return inverse_function(rising(mpfr_atan, u), u, 1, 1, -1, order);
    case Op::asinh: return inverse_function(rising(mpfr_asinh, u), u, 1, 1, -0.5, order);
    case Op::acosh: return inverse_function(rising(mpfr_acosh, u), u, -1, 1, -0.5, order);
    case Op::atanh: return inverse_function(rising(mpfr_atanh, u), u, 1, -1, -1, order);
    case Op::erf: return error_function(u, order);
    case Op::erfc: return with_value(-error_function(u, order), falling(mpfr_erfc, u));
    case Op::lgamma: return log_gamma_series(log_gamma(u), u, order);
    case Op::gamma:
      return gamma(u) * compose(expand(Op::exp, 0.0, order), log_gamma_series(0.0, u, order));
    default: return {std::vector(order + 1, Interval::whole()), order};
  }
}

}  // namespace nadir
