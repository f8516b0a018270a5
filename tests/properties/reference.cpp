#include "properties/reference.hpp"

#include <functional>
#include <map>
#include <stdexcept>

#include "formula/functions/operation.hpp"
#include "formula/read/vocabulary.hpp"
#include "number/generic.hpp"

namespace nadir::testing {
namespace {

/// NaN where it is undefined, and nothing where MPFR cannot tell, or would take too long.
using Known = std::optional<Big>;
using ExactRule = std::function<Known(const Big&, const Big&)>;

const Operation* named(std::string_view name) {
  const auto functions = named_functions();
  return std::ranges::find(functions, name, &NamedFunction::name)->operation;
}

Big big_pi() { return Big::of(mpfr_const_pi); }
Big big_exp(const Big& x) { return Big::of(mpfr_exp, x); }
Big big_log(const Big& x) { return Big::of(mpfr_log, x); }
bool is_integer(const Big& x) { return mpfr_integer_p(x.get()) != 0; }
bool is_gamma_pole(const Big& x) { return x <= 0 && is_integer(x); }

Big big_lgamma(const Big& x) {
  int sign = 0;
  return Big::of([&](mpfr_ptr y, mpfr_srcptr u, mpfr_rnd_t way) { mpfr_lgamma(y, &sign, u, way); },
                 x);
}

/// Newton's method, from a start where it converges monotonically.
template <class Step>
Big settled(Big x, Step step) {
  for (int k = 0; k < 2000; ++k) {
    const Big change = step(x);
    x = x - change;
    if (!(abs(change) > abs(x) * sqrt(epsilon<Big>()) / 1e6)) break;
  }
  return x - step(x);
}

Big erf_slope(const Big& x) { return 2 * big_exp(-x * x) / sqrt(big_pi()); }

Big exact_erfcinv(const Big& y);
Big exact_erfinv(const Big& y) {
  if (abs(y) > 0.5) return with_sign(exact_erfcinv(1 - abs(y)), y);
  return settled(y, [&](const Big& x) { return (Big::of(mpfr_erf, x) - y) / erf_slope(x); });
}

Big exact_erfcinv(const Big& y) {
  if (y <= 0) return not_a_number;
  if (y >= 0.5) return exact_erfinv(1 - y);
  return settled(sqrt(-big_log(y)), [&](const Big& x) {
    const Big tail = Big::of(mpfr_erfc, x);
    return big_log(y / tail) * tail / erf_slope(x);
  });
}

Big exact_lambertw(const Big& x) {
  if (x < -big_exp(-1)) return not_a_number;
  return settled(Big::of(mpfr_log1p, x),
                 [&](const Big& w) { return (w - x * big_exp(-w)) / (w + 1); });
}

Big exact_sind(const Big& degrees) {
  const Big turn = Big::of(mpfr_remainder, degrees, Big(360));
  const Big acute = abs(turn) > 90 ? with_sign(180, turn) - turn : turn;
  return abs(acute) == 30 ? acute / 60 : Big::of(mpfr_sin, acute * big_pi() / 180);
}

Big exact_lbeta(const Big& a, const Big& b) {
  return a > 0 && b > 0 ? big_lgamma(a) + big_lgamma(b) - big_lgamma(a + b) : not_a_number;
}

Big exact_choose(const Big& n, const Big& k) {
  const bool counts = is_integer(n) && is_integer(k) && n >= 0;
  if (counts && (k < 0 || k > n)) return 0;
  const Big value = n > -1 ? big_exp(-exact_lbeta(k + 1, n - k + 1)) / (n + 1) : not_a_number;
  return counts ? Big::of(mpfr_rint, value) : value;
}

/// Beyond this, MPFR's series for Bessel's and the incomplete gamma functions are too slow.
constexpr double longest_series = 300;

/// Q(a, x) or P(a, x), by the alternating series (DLMF 8.7.3) with bits to spare for all that
/// cancels. MPFR's own function takes seconds for some shapes.
Known exact_gamma_tail(const Big& a, const Big& x, bool is_upper) {
  if (a <= 0 || x < 0) return not_a_number;
  if (x == 0) return is_upper ? 1 : 0;
  if (a > longest_series || x > longest_series || a < 1e-30) return std::nullopt;
  const WorkingPrecision precision(WorkingPrecision::bits() + 128 +
                                   128 * static_cast<int>(as_double(x) / 32 + 1));
  Big sum = 0;
  Big power = 1;
  for (int k = 0; k < x || abs(power) > epsilon<Big>(); power = -power * x / ++k)
    sum = sum + power / (a + k);
  const Big lower = Big::of(mpfr_pow, x, a) * sum / Big::of(mpfr_gamma, a);
  return is_upper ? 1 - lower : lower;
}

ExactRule exact_bessel(int (*function)(mpfr_ptr, long, mpfr_srcptr, mpfr_rnd_t)) {
  return [function](const Big& order, const Big& x) -> Known {
    if (!is_integer(order) || abs(order) > longest_series) return std::nullopt;
    if (function == mpfr_yn && x <= 0) return not_a_number;
    const long n = std::lround(as_double(order));
    return Big::of([&](mpfr_ptr y, mpfr_srcptr u, mpfr_rnd_t way) { function(y, n, u, way); }, x);
  };
}

ExactRule of_one(RoundedFunction function, bool (*is_pole)(const Big&) = nullptr) {
  return [=](const Big& a, const Big&) {
    return is_pole != nullptr && is_pole(a) ? not_a_number : Big::of(function, a);
  };
}

ExactRule of_one(Big (*function)(const Big&)) {
  return [=](const Big& a, const Big&) { return function(a); };
}

template <class Holds>
ExactRule truth(Holds holds) {
  return [=](const Big& a, const Big& b) { return Big(holds(a, b) ? 1 : 0); };
}

// clang-format off
/// These have a value even where an operand has none.
const std::map<const Operation*, ExactRule>& exact_conditions() {
  static const std::map<const Operation*, ExactRule> rules = {
      {&operators::less, truth(std::less())}, {&operators::less_equal, truth(std::less_equal())},
      {&operators::equal, truth(std::equal_to())}, {&operators::not_equal, truth(std::not_equal_to())},
      {&operators::both, truth([](auto& a, auto& b) { return a != 0 && b != 0; })},
      {&operators::either, truth([](auto& a, auto& b) { return a != 0 || b != 0; })}};
  return rules;
}

const std::map<const Operation*, ExactRule>& exact_functions() {
  constexpr auto is_zero = [](const Big& x) { return x == 0; };
  constexpr auto is_unit = [](const Big& x) { return abs(x) == 1; };
  static const std::map<const Operation*, ExactRule> rules = {
      {&operators::negate, of_one(mpfr_neg)}, {&operators::square, of_one(mpfr_sqr)},
      {&operators::add, std::plus()}, {&operators::subtract, std::minus()}, {&operators::multiply, std::multiplies()},
      {&operators::divide, [](auto& a, auto& b) { return b == 0 ? not_a_number : a / b; }},
      {&operators::power, [](auto& a, auto& b) { return a == 0 && b < 0 ? not_a_number : Big::of(mpfr_pow, a, b); }},
      {&operators::length, [](auto&, auto& b) { return b; }}, {named("sqrt"), of_one(mpfr_sqrt)}, {named("cbrt"), of_one(mpfr_cbrt)},
      {named("exp"), of_one(mpfr_exp)}, {named("expm1"), of_one(mpfr_expm1)},
      {named("log"), of_one(mpfr_log, is_zero)}, {named("log2"), of_one(mpfr_log2, is_zero)},
      {named("log10"), of_one(mpfr_log10, is_zero)}, {named("log1p"), of_one(mpfr_log1p, [](const Big& x) { return x == -1; })},
      {named("sin"), of_one(mpfr_sin)}, {named("cos"), of_one(mpfr_cos)}, {named("tan"), of_one(mpfr_tan)},
      {named("asin"), of_one(mpfr_asin)}, {named("acos"), of_one(mpfr_acos)}, {named("atan"), of_one(mpfr_atan)},
      {named("sinh"), of_one(mpfr_sinh)}, {named("cosh"), of_one(mpfr_cosh)}, {named("tanh"), of_one(mpfr_tanh)},
      {named("asinh"), of_one(mpfr_asinh)}, {named("acosh"), of_one(mpfr_acosh)}, {named("atanh"), of_one(mpfr_atanh, is_unit)},
      {named("erf"), of_one(mpfr_erf)}, {named("erfc"), of_one(mpfr_erfc)},
      {named("erfinv"), of_one(exact_erfinv)}, {named("erfcinv"), of_one(exact_erfcinv)},
      {named("gamma"), of_one(mpfr_gamma, is_gamma_pole)}, {named("digamma"), of_one(mpfr_digamma, is_gamma_pole)},
      {named("lgamma"), [](auto& a, auto&) { return is_gamma_pole(a) ? not_a_number : big_lgamma(a); }},
      {named("lbeta"), exact_lbeta}, {named("beta"), [](auto& a, auto& b) { return big_exp(exact_lbeta(a, b)); }},
      {named("choose"), exact_choose}, {named("lambertw"), of_one(exact_lambertw)},
      {named("gamma_p"), [](auto& a, auto& x) { return exact_gamma_tail(a, x, false); }},
      {named("gamma_q"), [](auto& a, auto& x) { return exact_gamma_tail(a, x, true); }},
      {named("besselj"), exact_bessel(mpfr_jn)}, {named("bessely"), exact_bessel(mpfr_yn)},
      {named("sind"), of_one(exact_sind)}, {named("cosd"), [](auto& a, auto&) { return exact_sind(a + 90); }},
      {named("abs"), of_one(mpfr_abs)}, {named("sign"), [](auto& a, auto&) { return Big(sign_of(a)); }},
      {named("floor"), of_one(mpfr_rint_floor)}, {named("ceil"), of_one(mpfr_rint_ceil)}, {named("round"), of_one(mpfr_rint_round)},
      {named("atan2"), [](auto& y, auto& x) { return Big::of(mpfr_atan2, y, x); }},
      {named("hypot"), [](auto& a, auto& b) { return hypot(a, b); }},
      {named("min"), [](auto& a, auto& b) { return min(a, b); }},
      {named("max"), [](auto& a, auto& b) { return max(a, b); }}};
  return rules;
}
// clang-format on

Known exact_value(const Operation* op, const Big& a, const Big& b, const Big& c) {
  if (op == &operators::select) return a == 0 ? c : b;
  if (exact_conditions().contains(op)) return exact_conditions().at(op)(a, b);
  if (!exact_functions().contains(op)) throw std::logic_error("the reference lacks an operation");
  if (is_nan(a) || is_nan(b)) return not_a_number;
  // MPFR takes a bit for each binary digit of an angle, and its series fail near underflow.
  const bool is_extreme = std::ranges::any_of(
      std::array{&a, &b}, [](const Big* x) { return *x != 0 && std::abs(log2_of(abs(*x))) > 1e5; });
  const bool is_slow = op->nature == Nature::special || op == named("sin") || op == named("cos") ||
                       op == named("tan");
  return is_extreme && is_slow ? std::nullopt : exact_functions().at(op)(a, b);
}

}  // namespace

bool has_intervals(const Operation& op) {
  return op.can_enclose == nullptr || op.can_enclose({1, 1, 1});
}

bool has_intervals(const Tape& tape) {
  const auto has_them = [](const Node& node) { return has_intervals(*node.op); };
  return std::ranges::all_of(tape.fixed, has_them) && std::ranges::all_of(tape.varying, has_them);
}

Reference::Reference(const Tape& tape, int bits, mpfr_exp_t widest_exponent)
    : tape_(tape), bits_(bits), widest_exponent_(widest_exponent), slots_(tape.varies.size()) {
  const WorkingPrecision precision(bits);
  for (const Literal& literal : tape_.literals) {
    slots_[literal.slot] =
        literal.text == "pi" ? big_pi() : Big::of([&](mpfr_ptr y, mpfr_rnd_t way) {
          mpfr_set_str(y, literal.text.c_str(), 10, way);
        });
  }
}

std::optional<Interval> Reference::at(std::span<const Interval> x) {
  const WorkingPrecision precision(bits_);
  out_of_reach_ = false;
  highest_stair_ = 0;
  for (std::size_t i = 0; i < x.size(); ++i) slots_[i] = Big(x[i]);
  run(tape_.fixed);
  run(tape_.varying);
  if (out_of_reach_ || is_nan(slots_[tape_.result])) return std::nullopt;
  return slots_[tape_.result].as_interval();
}

void Reference::run(const std::vector<Node>& nodes) {
  for (const Node& node : nodes) {
    if (out_of_reach_) return;
    if (node.op->nature == Nature::piecewise && node.op->arity == 1)
      highest_stair_ = std::max(highest_stair_, std::abs(as_double(slots_[node.a])));
    mpfr_clear_underflow();
    const Known y = node.loop != nullptr
                        ? reduce(node)
                        : exact_value(node.op, slots_[node.a], slots_[node.b], slots_[node.c]);
    out_of_reach_ = out_of_reach_ || !y ||
                    (*y == 0 ? mpfr_underflow_p() != 0
                             : std::abs(log2_of(abs(*y))) >= static_cast<double>(widest_exponent_));
    if (y) slots_[node.out] = *y == 0 ? 0 : *y;  // -0 is the same number as 0
  }
}

Big Reference::reduce(const Node& node) {
  const Loop& loop = *node.loop;
  const double first = as_double(slots_[node.a]);
  const double last = as_double(slots_[node.b]);
  if (first != std::floor(first) || last != std::floor(last)) return not_a_number;
  Big all = loop.reduction == Reduction::product ? 1 : 0;
  for (long k = std::lround(first); k <= std::lround(last); ++k) {
    slots_[loop.counter] = static_cast<double>(k);
    run(loop.body);
    all = loop.reduction == Reduction::product ? all * slots_[loop.term] : all + slots_[loop.term];
  }
  return loop.reduction == Reduction::mean ? all / std::max(last - first + 1, 0.0) : all;
}

}  // namespace nadir::testing
