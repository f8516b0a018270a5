#include "formula/vocabulary.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.hpp"

namespace nadir {
namespace {

// clang-format off
constexpr auto all_functions = std::to_array<NamedFunction>({
  {"sqrt", Op::sqrt}, {"cbrt", Op::cbrt}, {"square", Op::square}, {"pow", Op::power},
  {"exp", Op::exp}, {"expm1", Op::expm1},
  {"log", Op::log}, {"log2", Op::log2}, {"log10", Op::log10}, {"log1p", Op::log1p},
  {"sin", Op::sin}, {"cos", Op::cos}, {"tan", Op::tan},
  {"asin", Op::asin}, {"acos", Op::acos}, {"atan", Op::atan}, {"atan2", Op::atan2},
  {"sinh", Op::sinh}, {"cosh", Op::cosh}, {"tanh", Op::tanh},
  {"asinh", Op::asinh}, {"acosh", Op::acosh}, {"atanh", Op::atanh},
  {"sec", Op::cos, Form::reciprocal}, {"asec", Op::acos, Form::of_reciprocal},
  {"csc", Op::sin, Form::reciprocal}, {"acsc", Op::asin, Form::of_reciprocal},
  {"cot", Op::cos, Form::over_sine}, {"acot", Op::atan, Form::of_reciprocal},
  {"sech", Op::cosh, Form::reciprocal}, {"asech", Op::acosh, Form::of_reciprocal},
  {"csch", Op::sinh, Form::reciprocal}, {"acsch", Op::asinh, Form::of_reciprocal},
  {"coth", Op::tanh, Form::reciprocal}, {"acoth", Op::atanh, Form::of_reciprocal},
  {"erf", Op::erf}, {"erfc", Op::erfc}, {"gamma", Op::gamma}, {"lgamma", Op::lgamma},
  {"abs", Op::abs}, {"sign", Op::sign}, {"floor", Op::floor}, {"ceil", Op::ceil},
  {"hypot", Op::hypot, Form::folded}, {"min", Op::min, Form::folded}, {"max", Op::max, Form::folded},
  {"where", Op::select},
});

constexpr auto other_spellings = std::to_array<std::pair<std::string_view, std::string_view>>({
  {"ln", "log"}, {"power", "pow"}, {"fabs", "abs"}, {"absolute", "abs"}, {"sgn", "sign"},
  {"ceiling", "ceil"}, {"minimum", "min"}, {"maximum", "max"}, {"fmin", "min"}, {"fmax", "max"},
  {"tgamma", "gamma"}, {"Γ", "gamma"}, {"gammaln", "lgamma"}, {"loggamma", "lgamma"},
  {"cuberoot", "cbrt"}, {"cosec", "csc"}, {"arsinh", "asinh"}, {"arcosh", "acosh"},
  {"artanh", "atanh"}, {"log_2", "log2"}, {"log_10", "log10"}, {"if", "where"},
});
// clang-format on

}  // namespace

std::span<const NamedFunction> named_functions() { return all_functions; }

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  names.reserve(all_functions.size());
  for (const NamedFunction& function : all_functions) names.emplace_back(function.name);
  return names;
}

const NamedFunction* find_function(std::string_view name) {
  std::string plain = lower_case(name);
  for (const auto& [spelling, meaning] : other_spellings) {
    if (plain == spelling) plain = meaning;
  }
  if (plain.starts_with("arc")) plain.erase(1, 2);
  const auto* found = std::find_if(all_functions.begin(), all_functions.end(),
                                   [&](const NamedFunction& f) { return f.name == plain; });
  return found == all_functions.end() ? nullptr : found;
}

std::optional<std::string> find_constant(std::string_view name) {
  const std::string lower = lower_case(name);
  if (lower == "pi" || name == "M_PI") return "pi";
  if (name == "e" || name == "M_E") return "e";
  if (lower == "inf" || lower == "infinity" || lower == "infty") return "inf";
  return std::nullopt;
}

}  // namespace nadir
