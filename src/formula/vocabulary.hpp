// The names that a formula may call, and their spellings in other languages.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formula/tape.hpp"

namespace nadir {

/// How a named function is made from its `Op`.
enum class Form {
  plain,          ///< op(a), or op(a, b)
  folded,         ///< op(op(a, b), c) and so on
  reciprocal,     ///< 1/op(a)
  of_reciprocal,  ///< op(1/a)
  over_sine,      ///< op(a)/sin(a)
};

struct NamedFunction {
  std::string_view name;
  Op op;
  Form form = Form::plain;

  /// The number of arguments; for a folded function, the least.
  [[nodiscard]] std::size_t arity() const { return op == Op::select ? 3 : is_unary(op) ? 1 : 2; }
};

std::span<const NamedFunction> named_functions();
std::vector<std::string> function_names();

/// Looks `name` up in any letter case and any known spelling; null if it is no function.
const NamedFunction* find_function(std::string_view name);

/// "pi", "e" or "inf", if `name` spells one of them.
std::optional<std::string> find_constant(std::string_view name);

}  // namespace nadir
