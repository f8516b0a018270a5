#include "properties/reference.hpp"

#include <map>

#include "formula/read/vocabulary.hpp"

namespace nadir::testing {
namespace {

const Operation* named(std::string_view name) { return find_function(name)->operation; }

}  // namespace

Reference::Reference(const Tape& tape, mpfr_prec_t bits, mpfr_exp_t widest_exponent)
    : tape_(tape), widest_exponent_(widest_exponent), slots_(tape.varies.size()) {
  for (__mpfr_struct& slot : slots_) mpfr_init2(&slot, bits);
  for (const Literal& literal : tape_.literals) {
    mpfr_ptr slot = &slots_[literal.slot];
    literal.text == "pi" ? mpfr_const_pi(slot, MPFR_RNDN)
                         : mpfr_set_str(slot, literal.text.c_str(), 10, MPFR_RNDN);
  }
}

Reference::~Reference() {
  for (__mpfr_struct& slot : slots_) mpfr_clear(&slot);
}

std::optional<Interval> Reference::at(std::span<const Interval> x) {
  for (std::size_t i = 0; i < x.size(); ++i) mpfr_set(&slots_[i], x[i].lo(), MPFR_RNDN);
  for (const auto* nodes : {&tape_.fixed, &tape_.varying}) {
    for (const Node& node : *nodes) {
      mpfr_ptr out = &slots_[node.out];
      compute(node);
      if (!mpfr_zero_p(out) &&
          !(mpfr_regular_p(out) && std::abs(mpfr_get_exp(out)) < widest_exponent_))
        return std::nullopt;
      if (mpfr_zero_p(out)) mpfr_set_zero(out, 1);
    }
  }
  return Interval(&slots_[tape_.result], &slots_[tape_.result]);
}

int Reference::compute(const Node& node) {
  using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
  // clang-format off
  static const std::map<const Operation*, RoundedFunction> unary = {
      {&operators::negate, mpfr_neg}, {&operators::square, mpfr_sqr},
      {named("sqrt"), mpfr_sqrt}, {named("cbrt"), mpfr_cbrt}, {named("exp"), mpfr_exp},
      {named("expm1"), mpfr_expm1}, {named("log"), mpfr_log}, {named("log2"), mpfr_log2},
      {named("log10"), mpfr_log10}, {named("log1p"), mpfr_log1p}, {named("sin"), mpfr_sin},
      {named("cos"), mpfr_cos}, {named("tan"), mpfr_tan}, {named("asin"), mpfr_asin},
      {named("acos"), mpfr_acos}, {named("atan"), mpfr_atan}, {named("sinh"), mpfr_sinh},
      {named("cosh"), mpfr_cosh}, {named("tanh"), mpfr_tanh}, {named("asinh"), mpfr_asinh},
      {named("acosh"), mpfr_acosh}, {named("atanh"), mpfr_atanh}, {named("erf"), mpfr_erf},
      {named("erfc"), mpfr_erfc}, {named("gamma"), mpfr_gamma}, {named("abs"), mpfr_abs},
      {named("floor"), mpfr_rint_floor}, {named("ceil"), mpfr_rint_ceil},};
  static const std::map<const Operation*, Binary> binary = {
      {&operators::add, mpfr_add}, {&operators::subtract, mpfr_sub}, {&operators::power, mpfr_pow},
      {&operators::multiply, mpfr_mul}, {&operators::divide, mpfr_div}, {named("min"), mpfr_min},
      {named("atan2"), mpfr_atan2}, {named("hypot"), mpfr_hypot}, {named("max"), mpfr_max}};
  // clang-format on
  mpfr_ptr out = &slots_[node.out];
  mpfr_srcptr a = &slots_[node.a];
  mpfr_srcptr b = &slots_[node.b];
  if (unary.contains(node.op)) return unary.at(node.op)(out, a, MPFR_RNDN);
  if (binary.contains(node.op)) return binary.at(node.op)(out, a, b, MPFR_RNDN);
  int sign = 0;
  if (node.op == named("lgamma")) return mpfr_lgamma(out, &sign, a, MPFR_RNDN);
  if (node.op == &operators::select)
    return mpfr_set(out, mpfr_zero_p(a) ? &slots_[node.c] : b, MPFR_RNDN);
  if (node.op == named("sign")) return mpfr_set_si(out, mpfr_sgn(a), MPFR_RNDN);
  const int order = mpfr_cmp(a, b);
  const bool holds = node.op == &operators::less ? order < 0
                     : node.op == &operators::less_equal
                         ? order <= 0
                         : (order == 0) == (node.op == &operators::equal);
  return mpfr_set_si(out, holds ? 1 : 0, MPFR_RNDN);
}

}  // namespace nadir::testing
