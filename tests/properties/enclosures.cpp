// Random formulas over random boxes: high-precision values at points inside must be enclosed.
#include "base/text.hpp"
#include "formula/read/vocabulary.hpp"
#include "formula/tape/encloser.hpp"
#include "properties/reference.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

using Functions = std::vector<NamedFunction>;

/// Those whose values and derivatives in doubles are good to rounding.
Functions elementary_functions() {
  const auto all = named_functions();
  return {all.begin(), all.end() - std::ssize(special_functions())};
}

/// All but the loops, and those that have no intervals.
Functions enclosed_functions() {
  Functions functions;
  std::ranges::copy_if(named_functions(), std::back_inserter(functions), [](const auto& row) {
    if (row.reduction) return false;
    return row.operation != nullptr ? has_intervals(*row.operation)
                                    : has_intervals(read_formula(row.definition).tape);
  });
  return functions;
}

std::string random_formula(Dice& dice, int depth,
                           const Functions& functions = elementary_functions()) {
  static const Words leaves = {"x", "x",  "x",   "x", "0.1",   "2",
                               "3", "pi", "0.5", "1", "(x-1)", "(0.3*x)"};
  static const Words operators = {"+", "-", "*", "*", "/", "^"};
  static const Words tests = {"<", "<=", ">", "==", "!="};
  if (depth == 0) return dice.pick(leaves);
  const auto part = [&] {
    return random_formula(dice, static_cast<int>(dice.below(static_cast<std::size_t>(depth))),
                          functions);
  };
  const std::string a = random_formula(dice, depth - 1, functions);
  const std::string b = part();
  if (dice.one_in(2)) return fmt::format("({}{}{})", a, dice.pick(operators), b);
  const NamedFunction& function = dice.pick(functions);
  if (function.arity == 1) return fmt::format("{}({})", function.name(), a);
  if (function.arity == 2) return fmt::format("{}({},{})", function.name(), a, b);
  return fmt::format("(x {} {} ? {} : {})", dice.pick(tests), part(), a, b);
}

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
    const std::string text =
        random_formula(dice, 1 + static_cast<int>(dice.below(4)), enclosed_functions());
    const Formula formula = read_formula(text);
    const double from = dice.one_in(4) ? std::round(dice.between(-2, 2)) : dice.between(-4, 4);
    const Range box = spanning(from, from + (dice.one_in(2) ? 1 : -1) * dice.power_of_ten(-6, 0.7));
    const double x = part_way(box.lo, box.hi, dice.between(0.001, 0.999));
    INFO(fmt::format("{} over [{}, {}] at {}", text, box.lo, box.hi, x));

    const WorkingPrecision precision(dice.one_in(4) ? WorkingPrecision::medium
                                                    : WorkingPrecision::low);
    Encloser encloser(formula.tape);
    const std::size_t order = dice.one_in(2) ? 2 : 6;
    Enclosure over = encloser.over({box.lo, box.hi}, order);
    const double centre = halfway(box.lo, box.hi);
    const Enclosure at_centre = encloser.over(centre, order);
    if (over.is_continuous() && at_centre.is_smooth()) {
      tighten(over.series, at_centre.series, Interval(box.lo, box.hi) - centre,
              over.is_smooth() ? order : 1);
    }
    Reference reference(formula.tape, 600, 40);
    const auto terms = reference_terms(reference, x);
    if (!terms) continue;
    ++compared;
    REQUIRE_FALSE(over.is_undefined());
    for (std::size_t k = 0; k < (over.is_smooth() ? 3U : 2U); ++k) {
      INFO("term " << k);
      CHECK(overlap(over.series[k], (*terms)[k]));
    }
    for (const Range where : {box, Range{x, x}}) {
      const auto fast = FastEncloser(formula.tape).over(FastInterval(where), 2);
      REQUIRE_FALSE(fast.is_undefined());
      for (std::size_t k = 0; k < (fast.is_smooth() ? 3U : 2U); ++k)
        CHECK(overlap(Interval(fast.series[k].lo(), fast.series[k].hi()), (*terms)[k]));
    }
  }
  CHECK(compared > count / 2);
}

TEST_CASE("property: the C library is within the error that the fast interval allows it") {
  Dice dice(setting("NADIR_SEED", 1));
  const WorkingPrecision precision(WorkingPrecision::medium);
  for (const NamedFunction& function : elementary_functions()) {
    const std::string text = fmt::format("{}(x{})", function.name(),
                                         function.arity == 1   ? ""
                                         : function.arity == 2 ? ",2.25"
                                                               : ",1,2");
    const Formula formula = read_formula(text);
    Reference reference(formula.tape, WorkingPrecision::medium, 1'000'000);
    FastEncloser fast(formula.tape);
    for (std::uint64_t i = 0; i < setting("NADIR_PROBLEMS", 3000) / 10; ++i) {
      const double size = dice.one_in(4) ? dice.power_of_ten(-320, 300) : dice.power_of_ten(-2, 3);
      const double x = dice.one_in(2) ? size : -size;
      const std::optional<Interval> truth = reference.at(x);
      const Range range = fast.over(x, 0).value().outward();
      if (truth) CHECK_MESSAGE(Interval(range.lo, range.hi).holds(*truth), text, " at ", x);
    }
  }
}

TEST_CASE("property: a box's gradient and Hessian hold those of doubles at a point inside") {
  Dice dice(setting("NADIR_SEED", 1));
  std::uint64_t compared = 0;
  const std::uint64_t count = setting("NADIR_PROBLEMS", 3000) / 3;
  for (std::uint64_t i = 0; i < count; ++i) {
    std::string text = random_formula(dice, 1 + static_cast<int>(dice.below(3)));
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (text[at] == 'x' && (at == 0 || !is_letter(text[at - 1])) && dice.one_in(2))
        text[at] = 'y';
    }
    const Formula formula = read_formula(text + "+x*y");
    const Vector x = {dice.between(-3, 3), dice.between(-3, 3)};
    const std::vector<FastInterval> box = {{x[0] - 1e-6, x[0] + 1e-6}, {x[1] - 1e-6, x[1] + 1e-6}};
    const auto over = FastEncloser(formula.tape).over_box(box, 2);
    Vector gradient(2);
    Vector hessian(4);
    Evaluator(formula.tape).gradient(x, gradient);
    Evaluator(formula.tape).hessian(x, hessian);
    if (!over.f.is_smooth() || !all_finite(hessian)) continue;
    ++compared;
    INFO(fmt::format("{} at {}, {}", text, x[0], x[1]));
    const auto holds = [](FastInterval range, double near) {
      return overlap(range, near + FastInterval(-1e-9, 1e-9) * (1 + std::abs(near)));
    };
    for (std::size_t k = 0; k < 2; ++k) CHECK(holds(over.gradient[k], gradient[k]));
    for (std::size_t k = 0; k < 4; ++k) CHECK(holds(over.hessian[k], hessian[k]));
  }
  CHECK(compared > count / 3);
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
