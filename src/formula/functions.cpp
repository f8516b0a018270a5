#include "formula/functions.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "base/real.hpp"

namespace nadir {
namespace {

using std::numbers::ln10;
using std::numbers::ln2;
using std::numbers::pi;

struct Slopes {
  double first, second;
};

/// Digamma and trigamma: reflection, recurrence up to 16, then the asymptotic series
/// (Abramowitz and Stegun, 6.3.18 and 6.4.12).
Slopes log_gamma_slopes(double x) {
  if (x <= 0) {
    const double angle = pi * (x - std::round(x));
    const Slopes mirrored = log_gamma_slopes(1 - x);
    return {mirrored.first - pi / std::tan(angle), square(pi / std::sin(angle)) - mirrored.second};
  }
  Slopes sum{0, 0};
  while (x < 16) {
    sum.first -= 1 / x;
    sum.second += 1 / (x * x);
    x += 1;
  }
  constexpr std::array bernoulli = {1.0 / 6,   -1.0 / 30, 1.0 / 42,
                                    -1.0 / 30, 5.0 / 66,  -691.0 / 2730};
  sum.first += std::log(x) - 0.5 / x;
  sum.second += (1 + 0.5 / x) / x;
  double power = 1;
  double degree = 0;
  for (const double b : bernoulli) {
    power /= x * x;
    degree += 2;
    sum.first -= b * power / degree;
    sum.second += b * power / x;
  }
  return sum;
}

/// std::lgamma writes a global, so two threads may not call it.
double log_gamma(double x) {
  int sign = 0;
  return lgamma_r(x, &sign);
}

Slopes logarithm_slopes(double u, double log_of_base) {
  const double slope = 1 / (u * log_of_base);
  return {slope, -slope / u};
}

Slopes arcsine_slopes(double u, double direction) {
  const double slope = direction / std::sqrt((1 - u) * (1 + u));
  return {slope, u * slope * slope * slope};
}

Slopes error_function_slopes(double u, double direction) {
  const double slope = direction * 2 * std::numbers::inv_sqrtpi * std::exp(-u * u);
  return {slope, -2 * u * slope};
}

Slopes level(double /*u*/, double /*v*/) { return {0, 0}; }

/// A function v = value(u), and its derivatives in terms of u and v.
struct UnaryRule {
  Op op;
  double (*value)(double u);
  Slopes (*slopes)(double u, double v);
};

// clang-format off
constexpr std::array<UnaryRule, static_cast<std::size_t>(Op::add)> unary_rules = {{
  {Op::negate, [](double u) { return -u; }, [](double, double) { return Slopes{-1, 0}; }},
  {Op::square, square, [](double u, double) { return Slopes{2 * u, 2}; }},
  {Op::sqrt, ::sqrt, [](double u, double v) { return Slopes{0.5 / v, -0.25 / (u * v)}; }},
  {Op::cbrt, ::cbrt, [](double u, double v) {
     return Slopes{1 / (3 * v * v), -2 / (9 * u * v * v)}; }},
  {Op::exp, ::exp, [](double, double v) { return Slopes{v, v}; }},
  {Op::expm1, ::expm1, [](double u, double) { return Slopes{std::exp(u), std::exp(u)}; }},
  {Op::log, ::log, [](double u, double) { return logarithm_slopes(u, 1); }},
  {Op::log2, ::log2, [](double u, double) { return logarithm_slopes(u, ln2); }},
  {Op::log10, ::log10, [](double u, double) { return logarithm_slopes(u, ln10); }},
  {Op::log1p, ::log1p, [](double u, double) { return logarithm_slopes(1 + u, 1); }},
  {Op::sin, ::sin, [](double u, double v) { return Slopes{std::cos(u), -v}; }},
  {Op::cos, ::cos, [](double u, double v) { return Slopes{-std::sin(u), -v}; }},
  {Op::tan, ::tan, [](double, double v) { return Slopes{1 + v * v, 2 * v * (1 + v * v)}; }},
  {Op::asin, ::asin, [](double u, double) { return arcsine_slopes(u, 1); }},
  {Op::acos, ::acos, [](double u, double) { return arcsine_slopes(u, -1); }},
  {Op::atan, ::atan, [](double u, double) {
     const double s = 1 / (1 + u * u);
     return Slopes{s, -2 * u * s * s}; }},
  {Op::sinh, ::sinh, [](double u, double v) { return Slopes{std::cosh(u), v}; }},
  {Op::cosh, ::cosh, [](double u, double v) { return Slopes{std::sinh(u), v}; }},
  {Op::tanh, ::tanh, [](double u, double v) {
     const double s = square(1 / std::cosh(u));
     return Slopes{s, -2 * v * s}; }},
  {Op::asinh, ::asinh, [](double u, double) {
     const double s = 1 / std::hypot(1.0, u);
     return Slopes{s, -u * s * s * s}; }},
  {Op::acosh, ::acosh, [](double u, double) {
     const double s = 1 / (std::sqrt(u - 1) * std::sqrt(u + 1));
     return Slopes{s, -u * s * s * s}; }},
  {Op::atanh, ::atanh, [](double u, double) {
     const double s = 1 / ((1 - u) * (1 + u));
     return Slopes{s, 2 * u * s * s}; }},
  {Op::erf, ::erf, [](double u, double) { return error_function_slopes(u, 1); }},
  {Op::erfc, ::erfc, [](double u, double) { return error_function_slopes(u, -1); }},
  {Op::gamma, ::tgamma, [](double u, double v) {
     const Slopes psi = log_gamma_slopes(u);
     return Slopes{v * psi.first, v * (psi.first * psi.first + psi.second)}; }},
  {Op::lgamma, log_gamma, [](double u, double) { return log_gamma_slopes(u); }},
  {Op::abs, ::fabs, [](double u, double) { return Slopes{1.0 * sign_of(u), 0}; }},
  {Op::sign, [](double u) { return std::isnan(u) ? u : sign_of(u); }, level},
  {Op::floor, ::floor, level},
  {Op::ceil, ::ceil, level},
}};
// clang-format on

constexpr bool rules_follow_the_enum() {
  for (std::size_t i = 0; i < unary_rules.size(); ++i) {
    if (unary_rules[i].op != static_cast<Op>(i)) return false;
  }
  return true;
}
static_assert(rules_follow_the_enum());

Partials power_partials(double a, double b, double value) {
  Partials p;
  if (b != 0) p.a = b * std::pow(a, b - 1);
  if (b != 0 && b != 1) p.aa = b * (b - 1) * std::pow(a, b - 2);
  if (a == 0 && b > 0) return p;
  const double log_a = std::log(a);
  p.b = value * log_a;
  p.bb = p.b * log_a;
  p.ab = value / a * (1 + b * log_a);
  return p;
}

double truth(bool holds) { return holds ? 1 : 0; }

}  // namespace

UnaryFunction unary_function(Op op) { return unary_rules[static_cast<std::size_t>(op)].value; }

double apply(Op op, double a, double b) {
  switch (op) {
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::power: return std::isunordered(a, b) ? not_a_number : std::pow(a, b);
    case Op::atan2: return std::atan2(a + 0.0, b + 0.0);  // -0 is the same number as 0
    case Op::hypot: return std::hypot(a, b);
    case Op::min: return std::isunordered(a, b) ? not_a_number : std::min(a, b);
    case Op::max: return std::isunordered(a, b) ? not_a_number : std::max(a, b);
    case Op::less: return truth(a < b);
    case Op::less_equal: return truth(a <= b);
    case Op::equal: return truth(a == b);
    case Op::not_equal: return truth(a != b);
    case Op::both: return truth(a != 0 && b != 0);
    case Op::either: return truth(a != 0 || b != 0);
    default: return unary_function(op)(a);
  }
}

Partials partials(Op op, double a, double b, double value) {
  switch (op) {
    case Op::add: return {.a = 1, .b = 1};
    case Op::subtract: return {.a = 1, .b = -1};
    case Op::multiply: return {.a = b, .b = a, .ab = 1};
    case Op::divide:
      return {.a = 1 / b, .b = -value / b, .ab = -1 / b / b, .bb = 2 * value / b / b};
    case Op::power: return power_partials(a, b, value);
    case Op::atan2: {
      const double r = std::hypot(a, b);
      const double da = b / r / r;
      const double db = -a / r / r;
      return {da, db, 2 * da * db, db * db - da * da, -2 * da * db};
    }
    case Op::hypot: {
      if (value == 0) return {};
      const double da = a / value;
      const double db = b / value;
      return {da, db, db * db / value, -da * db / value, da * da / value};
    }
    case Op::min:
    case Op::max: {
      const double share = a == b ? 0.5 : truth(value == a);
      return {.a = share, .b = 1 - share};
    }
    default: break;
  }
  if (!is_unary(op)) return {};
  const Slopes slopes = unary_rules[static_cast<std::size_t>(op)].slopes(a, value);
  return {.a = slopes.first, .aa = slopes.second};
}

}  // namespace nadir
