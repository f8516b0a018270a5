#include "exec/printed.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/real.hpp"
#include "base/text.hpp"
#include "exec/recipe.hpp"

namespace nadir {
namespace {

/// Of a longer line only the end is kept.
constexpr std::size_t longest_output_line = 1 << 16;
/// Outputs that no formula uses are kept for a later one, while they fit in a line of the cache.
constexpr std::size_t most_spare_outputs = 1000, longest_spare_name = 100;

std::optional<double> printed_number(std::string_view text) {
  std::string word = lower_case(trimmed(text));
  if (word == "nan" || word == "-nan") return not_a_number;
  const bool negative = word.starts_with('-');
  const std::string_view unsigned_word =
      std::string_view(word).substr(negative || word.starts_with('+') ? 1 : 0);
  if (unsigned_word == "inf" || unsigned_word == "infinity") return negative ? -infinity : infinity;
  std::replace(word.begin(), word.end(), 'd', 'e');  // Fortran's 1.0D+00
  return plain_number(word);
}

/// Removes a number from the start of `text`. A unit or another name may follow it, but nothing
/// that could be more of the number, as in `1,5`, `1 000` and `2 + 3i`.
std::optional<double> take_number(std::string_view& text) {
  std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text = trimmed(text.substr(word.size()));
  if (word.ends_with(',') || word.ends_with(';')) word.remove_suffix(1);
  if (text.find_first_of("0123456789+-*.^") == 0) return std::nullopt;
  return printed_number(word);
}

}  // namespace

std::optional<double> Printed::find(std::string_view name) const {
  if (name == last_line_output) return last;
  const auto found = named.find(name);
  return found == named.end() ? std::nullopt : std::optional(found->second);
}

std::optional<std::vector<double>> Printed::find_all(const Names& names) const {
  std::vector<double> values;
  for (const std::string& name : names) {
    const std::optional<double> value = find(name);
    if (!value) return std::nullopt;
    values.push_back(*value);
  }
  return values;
}

void OutputReader::read(std::string_view piece) {
  for (const char c : piece) {
    if (c == '\n' || c == '\r') {
      end_line();
      continue;
    }
    line_ += c;
    if (line_.size() < 2 * longest_output_line) continue;
    line_.erase(0, longest_output_line);
    has_lost_its_start_ = true;
  }
}

void OutputReader::end_line() {
  const std::string_view line = trimmed(line_);
  if (!line.empty()) last_line_ = line;
  if (!std::exchange(has_lost_its_start_, false)) read_pairs(line);
  line_.clear();
}

void OutputReader::read_pairs(std::string_view line) {
  for (std::size_t equals = 0; (equals = line.find('=')) != std::string_view::npos;) {
    const std::string name(trimmed(line.substr(0, equals)));
    if (!is_plain_name(name)) return;
    line = trimmed(line.substr(equals + 1));
    const std::optional<double> value = take_number(line);
    // An earlier value must not stand in for one that cannot be read.
    printed_.named.erase(name);
    const bool has_room =
        printed_.named.size() < most_spare_outputs && name.size() <= longest_spare_name;
    if (value && (has_room || has(wanted_, name))) printed_.named[name] = *value;
  }
}

Printed OutputReader::finish() {
  end_line();
  printed_.last = printed_number(last_line_.substr(last_line_.find_last_of("=:") + 1));
  return printed_;
}

std::string OutputReader::complaint() const {
  const std::string& missing =
      *std::ranges::find_if(wanted_, [&](const std::string& name) { return !printed_.find(name); });
  Names seen;
  for (const auto& pair : printed_.named) seen.push_back(pair.first);
  if (missing == last_line_output) {
    if (last_line_.empty()) return "printed nothing; its last line must be the value of f";
    return fmt::format("printed '{}' on its last line, which must be one number{}",
                       printable(last_line_),
                       seen.empty() ? ""
                                    : fmt::format(", unless the formula names an output: {}",
                                                  printable(joined(seen), 200)));
  }
  if (seen.empty() && printed_.find(std::string(last_line_output)))
    return fmt::format(
        "printed a number with no name; give it one, as in --exec 'echo {} = $(COMMAND)'",
        printable(missing));
  return fmt::format(
      "printed no line '{} = NUMBER'; {}", printable(missing),
      seen.empty() ? "it named no output" : "it named " + printable(joined(seen), 200));
}

}  // namespace nadir
