// Keeps text that a spreadsheet would run as a formula from being run, and undoes that on reading.
#pragma once

#include <string_view>

namespace nadir {

/// True if the text must be written after an apostrophe. Text that already starts with apostrophes
/// gets one more, so that removing one always restores it.
constexpr bool needs_guard(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' \n");
  return first != std::string_view::npos &&
         std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

constexpr std::string_view without_guard(std::string_view text) {
  return text.starts_with('\'') && needs_guard(text) ? text.substr(1) : text;
}

}  // namespace nadir
