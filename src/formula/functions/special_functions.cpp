// The rows of the distributions, the special functions and the sums.
#include "formula/functions/functions.hpp"
#include "formula/functions/special_rules.hpp"
#include "special/shapes.hpp"

namespace nadir {
namespace {

using namespace rows;

template <special::Wide (*Function)(special::Wide)>
double of_a_double(double x) {
  return static_cast<double>(Function(x));
}

template <special::Wide (*Function)(special::Wide, special::Wide)>
double of_two_doubles(double a, double b, double /*unused*/) {
  return static_cast<double>(Function(a, b));
}

/// The angle is reduced exactly, so that sind(180) is 0.
double sine_in_degrees(double degrees) {
  const double near = std::remainder(degrees, 360);
  const double acute = std::abs(near) <= 90 ? near : std::copysign(180, near) - near;
  return static_cast<double>(std::sin(acute * std::numbers::pi_v<long double> / 180));
}

double cosine_in_degrees(double degrees) {
  const long double rest = 90 - static_cast<long double>(std::abs(std::remainder(degrees, 360)));
  return static_cast<double>(std::sin(rest * std::numbers::pi_v<long double> / 180));
}

constexpr double radians_in_a_degree = std::numbers::pi / 180;

Slopes inverse_error_slopes(double v, double direction) {
  const double slope = direction * std::exp(v * v) / (2 * std::numbers::inv_sqrtpi);
  return {slope, 2 * v * slope * slope};
}

Partials<double> log_beta_partials(double a, double b, double /*value*/) {
  const Slopes whole = log_gamma_slopes(a + b);
  const auto gap = [&](double part) {
    return static_cast<double>(special::digamma(part) - special::digamma(special::Wide{a} + b));
  };
  return {gap(a), gap(b), log_gamma_slopes(a).second - whole.second, -whole.second,
          log_gamma_slopes(b).second - whole.second};
}

/// Those of a function with this value, from those of its logarithm.
Partials<double> from_logarithm(const Partials<double>& by, double value) {
  return {value * by.a, value * by.b, value * (by.aa + by.a * by.a), value * (by.ab + by.a * by.b),
          value * (by.bb + by.b * by.b)};
}

Partials<double> choose_partials(double n, double k, double value) {
  const Slopes whole = log_gamma_slopes(n + 1);
  const Slopes part = log_gamma_slopes(k + 1);
  const Slopes rest = log_gamma_slopes(n - k + 1);
  return from_logarithm({whole.first - rest.first, rest.first - part.first,
                         whole.second - rest.second, rest.second, -part.second - rest.second},
                        value);
}

/// A function with a shape or an order. `can_enclose` says for which of those `rule` holds.
template <const special::Shaped& Function, class Rule>
constexpr Operation shaped(std::size_t arity, double (*value)(double, double, double),
                           bool (*can_enclose)(const Operands&), Rule rule) {
  Operation operation(arity, Nature::special, value, level, rule);
  operation.can_enclose = can_enclose;
  operation.all_partials = [](const Operands& at, const std::array<bool, 3>& varies) {
    const special::ShapedPartials by =
        special::partials_of(Function, {at[0], at[1], at[2]}, varies);
    AllPartials<double> all;
    for (std::size_t i = 0; i < Function.arity; ++i) {
      all.gradient.push_back(by.gradient[i]);
      all.hessian.insert(all.hessian.end(), by.hessian[i].begin(),
                         by.hessian[i].begin() + Function.arity);
    }
    return all;
  };
  return operation;
}

/// MPFR has no such function, so it has values and derivatives but no proofs.
template <const special::Shaped& Function>
constexpr Operation unenclosed(std::size_t arity, double (*value)(double, double, double)) {
  return shaped<Function>(
      arity, value, [](const Operands&) { return false; },
      strictly([]<class I>(auto&, const TaylorOf<I>& a, auto&) {
        return rules::wild(I::whole(), a.order, Regularity::partly_defined);
      }));
}

using special_rules::most_enclosed_shape;

bool has_a_small_shape(const Operands& constants) { return constants[0] <= most_enclosed_shape; }
bool has_a_whole_order(const Operands& constants) {
  return std::abs(constants[0]) <= most_enclosed_shape && constants[0] == std::round(constants[0]);
}

struct SpecialRow {
  std::string_view spellings, usage;
  Operation operation;
};

// clang-format off
constexpr auto special_primitives = std::to_array<SpecialRow>({
  {"erfinv erf_inv inverseerf", "y: the inverse of erf", smooth<of_a_double<special::erf_inverse>>(Nature::special, {{-1, 1}, false},
      [](double, double v) { return inverse_error_slopes(v, 1); },
      [](auto& u, auto n) { return special_rules::inverse_error_function(by_mpfr(erf_inverse, u), 1, n); })},
  {"erfcinv erfc_inv inverseerfc", "y: the inverse of erfc", smooth<of_a_double<special::erfc_inverse>>(Nature::special, {{0, 2}, false},
      [](double, double v) { return inverse_error_slopes(v, -1); },
      [](auto& u, auto n) { return special_rules::inverse_error_function(by_mpfr(erfc_inverse, u), -1, n); })},
  {"tcdf pt t.cdf", "t, df: Student's t distribution function", unenclosed<special::t_distribution>(2, of_two_doubles<special::t_cdf>)},
  {"betacdf pbeta beta.cdf", "x, a, b: the beta distribution function", unenclosed<special::beta_distribution>(3,
      [](double x, double a, double b) { return static_cast<double>(special::beta_cdf(x, a, b)); })},
  {"gamma_p", "a, x: the regularised lower incomplete gamma", shaped<special::lower_gamma>(2, of_two_doubles<special::gamma_p>, has_a_small_shape,
      strictly([](auto&, auto& a, auto& x) { return special_rules::incomplete_gamma(a, x, 1); }))},
  {"gamma_q", "a, x: 1 - gamma_p, with the digits of its tail", shaped<special::upper_gamma>(2, of_two_doubles<special::gamma_q>, has_a_small_shape,
      strictly([](auto&, auto& a, auto& x) { return special_rules::incomplete_gamma(a, x, -1); }))},
  {"digamma psi", "x: the derivative of lgamma", smooth<of_a_double<special::digamma>>(Nature::special, {whole_line, true, Flaw::gamma_poles},
      [](double u, double) { return Slopes{log_gamma_slopes(u).second, tetragamma(u)}; },
      [](auto& u, auto n) { return special_rules::digamma_series(u, n); })},
  {"beta", "a, b: for positive a and b", {2, Nature::special, of_two_doubles<special::beta>,
      [](double a, double b, double v) { return from_logarithm(log_beta_partials(a, b, v), v); },
      strictly([](auto&, auto& a, auto& b) { return special_rules::exp_of(special_rules::log_beta(a, b)); })}},
  {"lbeta betaln", "a, b: the logarithm of beta", {2, Nature::special, of_two_doubles<special::log_beta>, log_beta_partials,
      strictly([](auto&, auto& a, auto& b) { return special_rules::log_beta(a, b); })}},
  {"choose comb binom binomial nchoosek combin", "n, k: the binomial coefficient", {2, Nature::special, of_two_doubles<special::choose>, choose_partials,
      strictly([](auto&, auto& n, auto& k) { return special_rules::choose(n, k); })}},
  {"besselj jv", "n, x: Bessel's function of the first kind", shaped<special::first_bessel>(2, of_two_doubles<special::bessel_j>, has_a_whole_order,
      strictly([](auto&, auto& n, auto& x) { return special_rules::bessel<bessel_j>(n, x, everywhere); }))},
  {"bessely yv", "n, x: of the second kind", shaped<special::second_bessel>(2, of_two_doubles<special::bessel_y>, has_a_whole_order,
      strictly([](auto&, auto& n, auto& x) { return special_rules::bessel<bessel_y>(n, x, positive); }))},
  {"besseli iv", "n, x: modified, of the first kind", unenclosed<special::first_modified_bessel>(2, of_two_doubles<special::bessel_i>)},
  {"besselk kv", "n, x: modified, of the second kind", unenclosed<special::second_modified_bessel>(2, of_two_doubles<special::bessel_k>)},
  {"lambertw productlog lambertw0", "x: the w above -1 with w exp(w) = x", {1, Nature::special,
      [](double x, double, double) { return of_a_double<special::lambert_w>(x); },
      [](double, double, double w) { const double s = std::exp(-w) / (1 + w); return Partials<double>{.a = s, .aa = -s * s * (2 + w) / (1 + w)}; },
      strictly([](auto&, auto& u, auto&) { return special_rules::lambert(u); })}},
  {"sind", "x: the sine, in degrees", smooth<sine_in_degrees>(elementary, everywhere,
      [](double u, double v) { return Slopes{radians_in_a_degree * cosine_in_degrees(u), -square(radians_in_a_degree) * v}; },
      [](auto& u, auto n) { return special_rules::sine_in_degrees(u, 0, n); })},
  {"cosd", "x: the cosine, in degrees", smooth<cosine_in_degrees>(elementary, everywhere,
      [](double u, double v) { return Slopes{-radians_in_a_degree * sine_in_degrees(u), -square(radians_in_a_degree) * v}; },
      [](auto& u, auto n) { return special_rules::sine_in_degrees(u, 1, n); })},
  {"round", "x: halves go away from 0", staircase<::round>(
      [](auto& u) { return std::pair(rising({::round, mpfr_rint_round, exact}, u), (u + 0.5).holds_an_integer()); })},
});

constexpr NamedFunction in_others(std::string_view spellings, std::size_t arity, std::string_view usage, std::string_view definition) {
  return {.spellings = spellings, .arity = arity, .operation = nullptr, .definition = definition, .usage = usage, .yields_its_name = true};
}

constexpr NamedFunction reducing(std::string_view spellings, std::size_t arity, std::string_view usage, Reduction reduction) {
  NamedFunction function = in_others(spellings, arity, usage, {});
  function.reduction = reduction;
  return function;
}

constexpr auto special_defined = std::to_array<NamedFunction>({
  in_others("round", 2, "x, d: to d decimals", "round(a*10^b)/10^b"),
  in_others("tand", 1, "x: the tangent, in degrees", "sind(a)/cosd(a)"),
  in_others("mod", 2, "a, b: the remainder, with the sign of b", "a-b*floor(a/b)"),
  in_others("factorial fact", 1, "x: also x!; gamma(x + 1)", "gamma(a+1)"),
  in_others("normcdf pnorm ndtr norm.cdf normsdist", 1, "x: the normal distribution function", "erfc(-a/sqrt(2))/2"),
  in_others("normcdf", 3, "x, mean, sd:", "normcdf((a-b)/c)"),
  in_others("normpdf dnorm norm.pdf", 1, "x: the normal density", "exp(-a^2/2)/sqrt(2pi)"),
  in_others("normpdf", 3, "x, mean, sd:", "normpdf((a-b)/c)/c"),
  in_others("norminv qnorm ndtri norm.ppf normsinv norm.s.inv norm.inv", 1, "p: the normal quantile", "-sqrt(2)*erfcinv(2a)"),
  in_others("norminv", 3, "p, mean, sd:", "b+c*norminv(a)"),
  in_others("chi2cdf pchisq chi2.cdf", 2, "x, df: the chi-square distribution function", "gamma_p(b/2, max(a, 0)/2)"),
  reducing("sum", 4, "E, k, A, B: over the whole k from A to B", Reduction::sum),
  reducing("sum", 1, "E: over the rows of --data", Reduction::sum),
  reducing("prod", 4, "E, k, A, B:", Reduction::product),
  reducing("prod", 1, "E:", Reduction::product),
  reducing("mean", 4, "E, k, A, B:", Reduction::mean),
  reducing("mean", 1, "E:", Reduction::mean),
});
// clang-format on

constexpr auto all_special_functions = [] {
  std::array<NamedFunction, special_primitives.size() + special_defined.size()> all{};
  auto* next = all.begin();
  for (const SpecialRow& row : special_primitives) {
    *next = in_others(row.spellings, row.operation.arity, row.usage, {});
    (next++)->operation = &row.operation;
  }
  std::ranges::copy(special_defined, next);
  return all;
}();

}  // namespace

std::span<const NamedFunction> special_functions() { return all_special_functions; }

}  // namespace nadir
