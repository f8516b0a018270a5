#include "formula/read/vocabulary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.hpp"

namespace nadir {

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  for (const NamedFunction& function : named_functions()) {
    if (names.empty() || names.back() != function.name()) names.emplace_back(function.name());
  }
  return names;
}

const NamedFunction* find_function(std::string_view name) {
  const std::string plain = lower_case(name);
  for (const NamedFunction& function : named_functions()) {
    for (std::string_view rest = function.spellings; !rest.empty();) {
      const std::string_view spelling = rest.substr(0, rest.find(' '));
      if (spelling == plain) return &function;
      rest.remove_prefix(std::min(spelling.size() + 1, rest.size()));
    }
  }
  return plain.starts_with("arc") ? find_function("a" + plain.substr(3)) : nullptr;  // arcsin
}

std::optional<std::string> find_constant(std::string_view name) {
  const std::string lower = lower_case(name);
  if (lower == "pi" || name == "M_PI") return "pi";
  if (name == "e" || name == "M_E") return "e";
  if (lower == "inf" || lower == "infinity" || lower == "infty") return "inf";
  return std::nullopt;
}

const NamedFunction* with_arity(const NamedFunction& function, std::size_t count) {
  for (const NamedFunction& other : named_functions()) {
    if (other.name() == function.name() &&
        (count == other.arity || (other.folds && count > other.arity)))
      return &other;
  }
  return nullptr;
}

bool is_reserved(std::string_view name) {
  const NamedFunction* function = find_function(name);
  return function != nullptr && !function->yields_its_name;
}

std::string usage_of(const NamedFunction& function) {
  const std::array plain = {function.definition.empty() ? "x" : "a", "a, b", "a, b, c"};
  const std::string_view arguments = function.usage.empty()
                                         ? plain.at(function.arity - 1)
                                         : function.usage.substr(0, function.usage.find(':'));
  return fmt::format("{}({}{})", function.name(), arguments, function.folds ? ", ..." : "");
}

std::vector<std::string> usages_of(const NamedFunction& function) {
  std::vector<std::string> usages;
  for (const NamedFunction& other : named_functions()) {
    if (other.name() == function.name()) usages.push_back(usage_of(other));
  }
  return usages;
}

std::optional<std::string_view> advice_on_disputed(std::string_view name) {
  const std::string plain = lower_case(name);
  const auto is_among = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, plain) != names.end();
  };
  if (is_among({"gammainc", "gammaincc", "igamma", "gamcdf", "gammacdf", "gammadist"}))
    return "write gamma_p(a, x), or gamma_q(a, x) for the upper tail";
  // MATLAB's are of the lower tail, and a spreadsheet's of the upper tail or of both.
  if (is_among({"tinv", "finv", "chiinv"}))
    return "write qt(p, df), qf(p, df1, df2) or qchisq(p, df), which are of the lower tail";
  if (is_among({"betainc", "ibeta"})) return "write betacdf(x, a, b)";
  if (is_among({"rem", "fmod", "remainder"})) return "write mod(a, b), which has the sign of b";
  if (is_among({"tdist", "chidist", "normdist"}))
    return "write tcdf(t, df), chi2cdf(x, df) or normcdf(x, mean, sd), which are lower tails";
  // R's besselJ and a spreadsheet's BESSELJ take x first.
  if (is_among({"besselj", "bessely", "besseli", "besselk"}) && name != plain &&
      !name.starts_with("Bessel"))
    return "write it in small letters with the order first, as in besselj(n, x)";
  return std::nullopt;
}

std::optional<std::string> intended_function(std::string_view name) {
  constexpr std::size_t shortest_with_a_gap = 3;
  const std::string typed = lower_case(name);
  const auto without_doubles = [](std::string text) {
    text.erase(std::unique(text.begin(), text.end()), text.end());
    return text;
  };
  std::optional<std::string> found;
  for (const std::string& known : function_names()) {
    bool is_slip = without_doubles(typed) == without_doubles(known);
    for (std::size_t i = 0; i < known.size(); ++i) {
      std::string swapped = known;
      std::swap(swapped[i], swapped[std::min(i + 1, known.size() - 1)]);
      const bool lacks_one =
          i > 0 && typed.size() >= shortest_with_a_gap && typed == std::string(known).erase(i, 1);
      is_slip = is_slip || swapped == typed || lacks_one;
    }
    if (is_slip && std::exchange(found, known)) return std::nullopt;
  }
  return found;
}

std::string_view name_of(const Operation& operation) {
  if (&operation == &operators::integral) return "integral";
  const auto all = named_functions();
  const auto found = std::ranges::find(all, &operation, &NamedFunction::operation);
  return found == all.end() ? "an operator" : found->name();
}

}  // namespace nadir
