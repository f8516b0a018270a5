#include "formula/tape/quick_codes.hpp"

#include <algorithm>

#include "formula/functions/functions.hpp"

namespace nadir {

std::vector<QuickCode> quick_codes(const Tape& tape) {
  const auto named = [](std::string_view name) {
    return std::ranges::find(named_functions(), name, &NamedFunction::name)->operation;
  };
  // In the order of the codes.
  static const std::array operations = {
      &operators::negate,   &operators::add,    &operators::subtract,
      &operators::multiply, &operators::divide, &operators::square,
      named("sin"),         named("cos"),       named("exp")};
  std::vector<QuickCode> codes;
  codes.reserve(tape.varying.size());
  for (const Node& node : tape.varying)
    codes.push_back(
        static_cast<QuickCode>(std::ranges::find(operations, node.op) - operations.begin()));
  return codes;
}

}  // namespace nadir
