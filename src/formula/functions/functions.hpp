// The functions that a formula may call.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "formula/tape/tape.hpp"

namespace nadir {

/// One name may have a row for each number of arguments.
struct NamedFunction {
  std::string_view spellings;   ///< Its name, then those of other languages, parted by spaces.
  std::size_t arity;            ///< For one that folds, the least.
  const Operation* operation;   ///< Null if it has a definition, or is a loop.
  std::string_view definition;  ///< A formula of the arguments a, b and c.
  bool folds = false;           ///< It takes any number of arguments: f(f(a, b), c) and so on.
  std::string_view hint = {};   ///< For a user who gave it too many.
  std::string_view usage =
      {};  ///< Its arguments, a colon and its meaning, where those need saying.
  /// Its spellings are often the names of numbers too, as beta is, and then are no function.
  bool yields_its_name = false;
  std::optional<Reduction> reduction = {};
  /// A formula that is undefined outside the domain, if the definition alone is not.
  std::string_view guard = {};

  [[nodiscard]] std::string_view name() const { return spellings.substr(0, spellings.find(' ')); }
};

std::span<const NamedFunction> named_functions();
/// The part of those that is in special_functions.cpp.
std::span<const NamedFunction> special_functions();

}  // namespace nadir
