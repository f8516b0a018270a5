// What the user wrote of how to run a program: its command, and the template of its input file.
#pragma once

#include "formula/read/formula.hpp"

namespace nadir {

enum class OnFailure { stop, skip, retry };

struct InputTemplate {
  std::string path, text;
};

/// Refuses a file that cannot be read.
InputTemplate read_template(const std::string& path);

/// Beside a template, it stands in the command for the path of a run's own copy.
inline constexpr std::string_view input_placeholder = "input";

struct Recipe {
  std::string command;
  std::optional<InputTemplate> input;

  /// Those that may stand for numbers.
  [[nodiscard]] Names placeholders() const;
  /// The same for two recipes only if they run the same thing.
  [[nodiscard]] std::string identity() const;
};

/// Letters, digits and underscores, with no digit first.
bool is_plain_name(std::string_view name);
/// Every name that the text has in braces, other than the shell's own ${name}.
Names placeholders_in(std::string_view text);
/// With each of `names` in braces replaced by the text at the same place in `values`.
std::string filled_in(std::string_view text, const Names& names, const Names& values);

}  // namespace nadir
