#include "formula/vocabulary.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace nadir {

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  for (const NamedFunction& function : named_functions()) names.emplace_back(function.name());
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

}  // namespace nadir
