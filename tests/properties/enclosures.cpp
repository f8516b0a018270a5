// Random formulas over random boxes: high-precision values at points inside must be enclosed.
#include "formula/vocabulary.hpp"
#include "interval/encloser.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

std::string random_formula(Dice& dice, int depth) {
  static const Words leaves = {"x", "x",  "x",   "x", "0.1",   "2",
                               "3", "pi", "0.5", "1", "(x-1)", "(0.3*x)"};
  static const Words operators = {"+", "-", "*", "*", "/", "^"};
  static const Words tests = {"<", "<=", ">", "==", "!="};
  if (depth == 0) return dice.pick(leaves);
  const auto part = [&] {
    return random_formula(dice, static_cast<int>(dice.below(static_cast<std::size_t>(depth))));
  };
  const std::string a = random_formula(dice, depth - 1);
  const std::string b = part();
  if (dice.one_in(2)) return fmt::format("({}{}{})", a, dice.pick(operators), b);
  const NamedFunction& function = dice.pick(named_functions());
  if (function.arity() == 1) return fmt::format("{}({})", function.name, a);
  if (function.arity() == 2) return fmt::format("{}({},{})", function.name, a, b);
  return fmt::format("(x {} {} ? {} : {})", dice.pick(tests), part(), a, b);
}

/// f at a point in plain MPFR, a second reading of the tape that shares no rule with the intervals.
class Reference {
 public:
  static constexpr mpfr_prec_t bits = 600;

  explicit Reference(const Tape& tape) : tape_(tape), slots_(tape.varies.size()) {
    for (__mpfr_struct& slot : slots_) mpfr_init2(&slot, bits);
  }
  Reference(const Reference&) = delete;
  Reference& operator=(const Reference&) = delete;
  ~Reference() {
    for (__mpfr_struct& slot : slots_) mpfr_clear(&slot);
  }

  /// Nothing if any part of the formula has no finite value, or an extreme one.
  std::optional<Interval> at(const Interval& x) {
    mpfr_set(slots_.data(), x.lo(), MPFR_RNDN);
    for (const Literal& literal : tape_.literals) {
      mpfr_ptr slot = &slots_[literal.slot];
      literal.text == "pi" ? mpfr_const_pi(slot, MPFR_RNDN)
                           : mpfr_set_str(slot, literal.text.c_str(), 10, MPFR_RNDN);
    }
    for (const auto* nodes : {&tape_.fixed, &tape_.varying}) {
      for (const Node& node : *nodes) {
        mpfr_ptr out = &slots_[node.out];
        compute(node, out, &slots_[node.a], &slots_[node.b]);
        if (!mpfr_zero_p(out) && !(mpfr_regular_p(out) && std::abs(mpfr_get_exp(out)) < 40))
          return std::nullopt;
        if (mpfr_zero_p(out)) mpfr_set_zero(out, 1);
      }
    }
    return Interval(&slots_[tape_.result], &slots_[tape_.result]);
  }

 private:
  int compute(const Node& node, mpfr_ptr out, mpfr_srcptr a, mpfr_srcptr b) {
    using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
    static const std::map<Op, RoundedFunction> unary = {
        {Op::negate, mpfr_neg},    {Op::square, mpfr_sqr},  {Op::sqrt, mpfr_sqrt},
        {Op::cbrt, mpfr_cbrt},     {Op::exp, mpfr_exp},     {Op::expm1, mpfr_expm1},
        {Op::log, mpfr_log},       {Op::log2, mpfr_log2},   {Op::log10, mpfr_log10},
        {Op::log1p, mpfr_log1p},   {Op::sin, mpfr_sin},     {Op::cos, mpfr_cos},
        {Op::tan, mpfr_tan},       {Op::asin, mpfr_asin},   {Op::acos, mpfr_acos},
        {Op::atan, mpfr_atan},     {Op::sinh, mpfr_sinh},   {Op::cosh, mpfr_cosh},
        {Op::tanh, mpfr_tanh},     {Op::asinh, mpfr_asinh}, {Op::acosh, mpfr_acosh},
        {Op::atanh, mpfr_atanh},   {Op::erf, mpfr_erf},     {Op::erfc, mpfr_erfc},
        {Op::gamma, mpfr_gamma},   {Op::abs, mpfr_abs},     {Op::floor, mpfr_rint_floor},
        {Op::ceil, mpfr_rint_ceil}};
    static const std::map<Op, Binary> binary = {
        {Op::add, mpfr_add},     {Op::subtract, mpfr_sub}, {Op::multiply, mpfr_mul},
        {Op::divide, mpfr_div},  {Op::power, mpfr_pow},    {Op::atan2, mpfr_atan2},
        {Op::hypot, mpfr_hypot}, {Op::min, mpfr_min},      {Op::max, mpfr_max}};
    if (unary.contains(node.op)) return unary.at(node.op)(out, a, MPFR_RNDN);
    if (binary.contains(node.op)) return binary.at(node.op)(out, a, b, MPFR_RNDN);
    int sign = 0;
    if (node.op == Op::lgamma) return mpfr_lgamma(out, &sign, a, MPFR_RNDN);
    if (node.op == Op::select)
      return mpfr_set(out, mpfr_zero_p(a) ? &slots_[node.c] : b, MPFR_RNDN);
    if (node.op == Op::sign) return mpfr_set_si(out, mpfr_sgn(a), MPFR_RNDN);
    const int order = mpfr_cmp(a, b);
    const bool holds = node.op == Op::less         ? order < 0
                       : node.op == Op::less_equal ? order <= 0
                                                   : (order == 0) == (node.op == Op::equal);
    return mpfr_set_si(out, holds ? 1 : 0, MPFR_RNDN);
  }

  const Tape& tape_;
  std::vector<__mpfr_struct> slots_;
};

/// f, f' and f''/2 by differences so fine that their error is far below the margin allowed.
std::optional<std::array<Interval, 3>> reference_terms(Reference& reference, double x) {
  const WorkingPrecision precision(WorkingPrecision::high);
  const double h = 0x1p-150;
  const std::optional<Interval> left = reference.at(Interval(x) - h);
  const std::optional<Interval> here = reference.at(x);
  const std::optional<Interval> right = reference.at(Interval(x) + h);
  if (!left || !here || !right) return std::nullopt;
  // Under floor, an expression that is exactly whole makes the reference itself jump about.
  const auto jumps_to = [&](const Interval& side) {
    return !(abs(side - *here) <= abs(*here) * 0x1p-40 + 0x1p-40);
  };
  if (jumps_to(*left) || jumps_to(*right)) return std::nullopt;
  const Interval margin(-0x1p-120, 0x1p-120);
  return std::array{*here + margin, (*right - *left) / (2 * h) + margin,
                    (*right + *left - *here * 2.0) / (2 * h * h) + margin};
}

}  // namespace

TEST_CASE("property: enclosures hold f, f' and f'' at points inside") {
  Dice dice(setting("NADIR_SEED", 1));
  std::uint64_t compared = 0;
  const std::uint64_t count = setting("NADIR_PROBLEMS", 3000);
  for (std::uint64_t i = 0; i < count; ++i) {
    const std::string text = random_formula(dice, 1 + static_cast<int>(dice.below(4)));
    const Formula formula = read_formula(text);
    const double from = dice.one_in(4) ? std::round(dice.between(-2, 2)) : dice.between(-4, 4);
    const Range box = spanning(from, from + (dice.one_in(2) ? 1 : -1) * dice.power_of_ten(-6, 0.7));
    const double x = part_way(box.lo, box.hi, dice.between(0.001, 0.999));
    INFO(fmt::format("{} over [{}, {}] at {}", text, box.lo, box.hi, x));

    const WorkingPrecision precision(dice.one_in(4) ? WorkingPrecision::medium
                                                    : WorkingPrecision::low);
    Encloser encloser(formula.tape, {});
    const std::size_t order = dice.one_in(2) ? 2 : 6;
    Enclosure over = encloser.over({box.lo, box.hi}, order);
    const double centre = halfway(box.lo, box.hi);
    const Enclosure at_centre = encloser.over(centre, order);
    if (over.is_continuous() && at_centre.is_smooth()) {
      tighten(over.series, at_centre.series, Interval(box.lo, box.hi) - centre,
              over.is_smooth() ? order : 1);
    }
    Reference reference(formula.tape);
    const auto terms = reference_terms(reference, x);
    if (!terms) continue;
    ++compared;
    REQUIRE_FALSE(over.is_undefined());
    for (std::size_t k = 0; k < (over.is_smooth() ? 3U : 2U); ++k) {
      INFO("term " << k);
      CHECK(overlap(over.series[k], (*terms)[k]));
    }
  }
  CHECK(compared > count / 2);
}

TEST_CASE("property: the tape gives muParser's value") {
  Dice dice(setting("NADIR_SEED", 1));
  for (std::uint64_t i = 0; i < setting("NADIR_PROBLEMS", 3000); ++i) {
    const std::string text = random_formula(dice, 1 + static_cast<int>(dice.below(4)));
    const double x = dice.between(-4, 4);
    const Formula formula = read_formula(text);
    const double ours = Evaluator(formula.tape).value(x);
    const double theirs = parser_value(text, {&x, 1});
    INFO(fmt::format("{} at {}", text, x));
    // Two differences are meant: NaN^0 and 1^NaN are undefined here, and x^2 is one product.
    const bool has_power = text.find('^') != std::string::npos;
    if (std::isnan(ours)) {
      CHECK((std::isnan(theirs) || has_power));
    } else {
      CHECK((ours == theirs || (has_power && ours == doctest::Approx(theirs).epsilon(1e-9))));
    }
  }
}

}  // namespace nadir::testing
