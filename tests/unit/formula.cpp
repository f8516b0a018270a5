#include <cstdlib>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "nadir/error.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

double value_of(const std::string& text, const Vector& x, const FormulaContext& context = {}) {
  const Formula formula = read_formula(text, context);
  REQUIRE(formula.variables.size() == x.size());
  return Evaluator(formula.tape).value(x);
}

std::string refusal_of(const std::string& text,
                       const FormulaContext& context = {.most_variables = 1}) {
  try {
    read_formula(text, context);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace

TEST_CASE("formulas are read as people type and paste them") {
  const double x = 0.75;
  const std::vector<std::pair<std::string, double>> cases = {
      {"-x^2", -x * x},
      {"2^-x^2", std::pow(2, -x * x)},
      {"x^-2*3", 3 / (x * x)},
      {"--x", x},
      {"+sin(x)", std::sin(x)},
      {"2*-+-x", 2 * x},
      {"2x(x+1)", 2 * x * (x + 1)},
      {"x^2sin(x)", x * x * std::sin(x)},
      {"3pi x", 3 * M_PI * x},
      {"2e-x", 2 * M_E - x},
      {"x e^-x", x * std::exp(-x)},
      {"|x-1|+||x|-2|", 1.5},
      {"2|x|", 2 * x},
      {"sin^2(x)+cos²(x)", 1},
      {"√x+2√(x+1)+∛8", std::sqrt(x) + 2 * std::sqrt(x + 1) + 2},
      {"x⁻²", 1 / (x * x)},
      {"eˣ", std::exp(x)},
      {"3×10⁻²·x", 0.03 * x},
      {"½x", x / 2},
      {"2πθ", 2 * M_PI * x},
      {"𝑥² + 𝑥", x * x + x},
      {"x\u00A0−\u20091", x - 1},
      {"⌊4x⌋+⌈x⌉", 4},
      {"SIN(X)+ArcTan[X]", std::sin(x) + std::atan(x)},
      {"E^x*Pi", std::exp(x) * M_PI},
      {"E^2", x * x},
      {"np.where(x>0, np.log1p(x), 0)", std::log1p(x)},
      {"If[x<0, 0, Sqrt[x]]", std::sqrt(x)},
      {"@(t) t.^2./3;", x * x / 3},
      {"lambda t: t**3", x * x * x},
      {"f[x_] := x^2", x * x},
      {"y = 2x", 2 * x},
      {"\\sin(x)\\cdot e^{2x}", std::sin(x) * std::exp(2 * x)},
      {"x>0 && x<1 ? 1 : 2", 1},
      {"x<0 || x≥1 ? 1 : x<0.5 ? 2 : 3", 3},
      {"x==0 ? 1 : x", x},
      {"max(x, 1, 3)+min(x,2)", 3 + x},
      {"sec(x)+acot(x)", 1 / std::cos(x) + std::atan(1 / x)},
      {"rate(1-rate)", x * (1 - x)},
      {"1/\\frac{x}{2+x}", (2 + x) / x},
      {"=EXP(-x)*PI()", std::exp(-x) * M_PI},
      {"x[[2]]", x},
      {"\\lvert 1-2x_{1}\\rvert", 0.5}};
  for (const auto& one : cases) {
    CAPTURE(one.first);
    CHECK(value_of(one.first, {x}) == doctest::Approx(one.second).epsilon(1e-14));
  }
}

TEST_CASE("variables are sorted naturally unless a heading or --vars orders them") {
  CHECK(read_formula("x10+x2+b").variables == Names{"b", "x2", "x10"});
  CHECK(read_formula("f(y, x) = x-y").variables == Names{"y", "x"});
  CHECK(read_formula("x[0]**2+x[1]").variables == Names{"x0", "x1"});
  CHECK(read_formula("@(x) x(1)^2+x(2)").variables == Names{"x1", "x2"});
  CHECK(read_formula("x₁+x₂").variables == Names{"x1", "x2"});
  CHECK(value_of("cost-gamma", {5, 2}, {.variables = {"cost", "gamma"}}) == 3);
}

TEST_CASE("an equation is its left side less its right") {
  const FormulaContext context{.equation_allowed = true};
  CHECK(value_of("x^2 = x+1", {3}, context) == 5);
  CHECK(value_of("x^2 == x+1", {3}, context) == 5);
  CHECK(value_of("x = cos(x)", {0}, context) == -1);
  CHECK(value_of("f(x) = x^2 = 4", {3}, context) == 5);
  CHECK(value_of("height(t) = t^2-4", {3}, context) == 5);
  for (const char* text : {"sqtr(x) = x-1", "trigamma(x) = 1-x", "Phi(x) = 0.975"}) {
    CHECK(refusal_of(text, context).starts_with("there is no function"));
  }
}

TEST_CASE("what is ambiguous or misspelt is refused with the likely fix") {
  const std::vector<std::pair<std::string, std::string>> cases = {{"1/2x", "1/(2*x) or (1/2)*x"},
                                                                  {"x/2pi", "x/(2*pi)"},
                                                                  {"1/x(x+1)", "1/(x*(x+1))"},
                                                                  {"e^2x", "e^(2*x)"},
                                                                  {"2^3(x+1)", "2^(3*(x+1))"},
                                                                  {"1,5*x", "decimal comma"},
                                                                  {"sin(1,5)", "decimal comma"},
                                                                  {"sinx", "sin(x)"},
                                                                  {"cos2x", "cos(2x)"},
                                                                  {"sin x", "sin(x)"},
                                                                  {"sqtr(x)", "sqrt"},
                                                                  {"xsin(x)", "x*sin"},
                                                                  {"xe^x", "x*e"},
                                                                  {"a*x", "--set a="},
                                                                  {"√2x", "sqrt(...)"},
                                                                  {"sin^-1(x)", "asin"},
                                                                  {"log(x,2)", "log(x)/log(b)"},
                                                                  {"0<x<1", "&&"},

                                                                  {"\\sqrt[3]{x}", "cbrt"},
                                                                  {"log[2](x)", "log(b)"},
                                                                  {"x[-1]", "negative"},
                                                                  {"1.5x10^3", "1.5*10^"},
                                                                  {"2pix", "pi*x"},
                                                                  {"2.^3.^x", "(a^b)^c"},
                                                                  {"x if x>0 else 0", "c ? a : b"},
                                                                  {"(x+1)2", "operator is missing"},
                                                                  {"2½x", "fraction"},
                                                                  {"x+x(2)", "x*2"},
                                                                  {"(x]", "does not match"},
                                                                  {"x)", "closes nothing"},
                                                                  {"x<0 ? 1", "no ':'"},
                                                                  {"x+", "ends after"},
                                                                  {"x=3", "root"},
                                                                  {"1e999x", "beyond double"},
                                                                  {"x\xFF", "UTF-8"},
                                                                  {" ", "empty"}};
  for (const auto& one : cases) {
    const std::string message = refusal_of(one.first);
    CHECK_MESSAGE(message.find(one.second) != std::string::npos, one.first, ": ", message);
  }
}

TEST_CASE("the caret stands under the place as typed, counted in characters") {
  CHECK(refusal_of("2×x² − sqtr(x)").ends_with("\n  2×x² − sqtr(x)\n         ^~~~"));
}

TEST_CASE("a formula at each limit is read, and one past it is refused") {
  const auto nested = [](std::size_t depth) {
    return std::string(depth, '(') + "x" + std::string(depth, ')');
  };
  CHECK(refusal_of(nested(limits::nesting)) == "accepted");
  CHECK(refusal_of(nested(limits::nesting + 1)).find("limit of 200") != std::string::npos);
  std::string sum = "x";
  while (sum.size() < limits::formula_length) sum += "+x";
  CHECK(value_of(sum, {1}) == 10'000);
  CHECK(refusal_of(sum + "+x").find("limit of 19999") != std::string::npos);
  std::string many = "x0";
  for (std::size_t i = 1; i < limits::variables; ++i) many += "+x" + std::to_string(i);
  CHECK(refusal_of(many, {}) == "accepted");
  CHECK(refusal_of(many + "+y", {}).find("limit is 1000") != std::string::npos);
}

TEST_CASE("functions keep the digits that muParser's own lose") {
  CHECK(value_of("atanh(x)", {1e-20}) == 1e-20);
  CHECK(value_of("(x-0.1)*3", {0.1}) == 0);
  CHECK(std::isnan(value_of("min(1, sqrt(x))", {-1})));
}

TEST_CASE("numbers are written in the shortest digits that read back") {
  for (const char* text :
       {"0", "5", "-0.5", "100000", "0.0001", "1e-05", "1234567890123456", "1e+16",
        "0.30000000000000004", "1.7976931348623157e+308", "5e-324", "123456.789"}) {
    CHECK(number_text(std::strtod(text, nullptr)) == text);
  }
  Dice dice(1);
  for (int i = 0; i < 20'000; ++i) {
    const double x = i % 2 == 0 ? std::bit_cast<double>(dice.bits()) : dice.power_of_ten(-6, 18);
    if (std::isfinite(x)) CHECK(number_text(x) == fmt::format("{}", x));
  }
}

TEST_CASE("the headings of other languages are dropped, and nothing else is") {
  for (const char* text :
       {"f <- function(t) t^2-9", "function(t) { return(t^2-9) }", "g <- \\(t) t^2-9", "t => t*t-9",
        "const f = (t) => t**2-9;", "function f(t) { return Math.pow(t, 2)-9; }",
        "(double t) => Math.Pow(t, 2)-9", "double F(double t) => t*t-9", "def f(t): return t**2-9",
        "\\(t^2-9\\)", "t<-1 ? 0 : t^2-9"}) {
    CHECK_MESSAGE(parser_value(text, std::array{5.0}) == 16, text);
  }
  CHECK(read_formula("(y, x) -> x-y").variables == Names{"y", "x"});
  for (const char* text : {"a\\b", "df$x", "x => 3 => 2", "2x -> x"})
    CHECK_THROWS_AS(read_formula(text), InputError);
}

TEST_CASE("strtod reads the numbers that from_chars does, and no others") {
  for (const char* text : {"1.5", "-2e-3", "+.5", "5.", "5e-324", "1e999", "1e-999", "0x10", "inf",
                           " 1", "1e", "", "+-1", "1,5", "0.1000000000000000055511151231257827"})
    CHECK_MESSAGE(plain_number_by_strtod(text) == plain_number(text), text);
}

TEST_CASE("a decimal of up to twenty digits is rounded as strtod rounds it") {
  // Halfway between two doubles, and just beside that.
  for (const char* text :
       {"9007199254740993", "9007199254740995", "9007199254740993.001", "4503599627370496.5",
        "4503599627370497.5", "2251799813685248.25", "9999999999999999999", "18446744073709551617",
        "0.1234567:9", "1234/678", "1.2345678.9"})
    CHECK_MESSAGE(plain_number_by_strtod(text) == plain_number(text), text);
  // Multiples of the golden ratio spread evenly over all digits.
  for (std::uint64_t i = 1; i <= 20'000; ++i) {
    std::string text = std::to_string(i * 0x9E3779B97F4A7C15U).substr(0, 14 + i % 7);
    text.insert(1 + i / 7 % text.size(), ".");
    const std::optional<double> x = plain_number(text);
    REQUIRE_MESSAGE(x == plain_number_by_strtod(text), text);
    REQUIRE_MESSAGE(x == plain_number_by_strtod(number_text(x.value_or(0))), text);
  }
}

}  // namespace nadir::testing
