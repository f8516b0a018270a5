// The functions that a formula may call.
#pragma once

#include <span>
#include <string_view>

namespace nadir {

class Operation;

struct NamedFunction {
  std::string_view spellings;   ///< Its name, then those of other languages, parted by spaces.
  std::size_t arity;            ///< For one that folds, the least.
  const Operation* operation;   ///< Null if it has a definition.
  std::string_view definition;  ///< A formula of the arguments a, b and c.
  bool folds = false;           ///< It takes any number of arguments: f(f(a, b), c) and so on.
  std::string_view hint = {};   ///< For a user who gave it too many.

  [[nodiscard]] std::string_view name() const { return spellings.substr(0, spellings.find(' ')); }
};

std::span<const NamedFunction> named_functions();

}  // namespace nadir
