// The names that a formula may call, and their spellings in other languages.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formula/functions.hpp"

namespace nadir {

std::vector<std::string> function_names();

/// Looks `name` up in any letter case and any known spelling; null if it is no function.
const NamedFunction* find_function(std::string_view name);

/// "pi", "e" or "inf", if `name` spells one of them.
std::optional<std::string> find_constant(std::string_view name);

}  // namespace nadir
