// The names that a formula may call, and their spellings in other languages.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formula/functions/functions.hpp"

namespace nadir {

std::vector<std::string> function_names();

/// Looks `name` up in any letter case and any known spelling; null if it is no function.
const NamedFunction* find_function(std::string_view name);

/// "pi", "e" or "inf", if `name` spells one of them.
std::optional<std::string> find_constant(std::string_view name);

/// The row of the same name that takes this many arguments; null if none does.
const NamedFunction* with_arity(const NamedFunction& function, std::size_t count);

/// True if `name` is a function even with no bracket after it.
bool is_reserved(std::string_view name);

/// Each way to call it, as `atan2(a, b)`.
std::vector<std::string> usages_of(const NamedFunction& function);
std::string usage_of(const NamedFunction& function);

/// For a name that other tools use in conflicting ways, what to write.
std::optional<std::string_view> advice_on_disputed(std::string_view name);

/// The one function that `name` is a slip of the fingers for. A name with a letter added or changed
/// is more likely another function, as digamma is to gamma, and gets none.
std::optional<std::string> intended_function(std::string_view name);

/// The name of the function that an operation computes.
std::string_view name_of(const Operation& operation);

}  // namespace nadir
