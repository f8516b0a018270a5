#include "job/readers.hpp"

#include <algorithm>

namespace nadir::readers {

std::size_t index_among(const Option& option, std::string_view text, const Names& choices) {
  const auto found = std::find(choices.begin(), choices.end(), lower_case(trimmed(text)));
  if (found != choices.end()) return static_cast<std::size_t>(found - choices.begin());
  const std::optional<std::string> likely = likely_spelling(text, choices);
  refuse("--{} cannot be '{}'{} Choose from {}", option.name, printable(text),
         likely ? fmt::format(": did you mean {}?", *likely) : ".", joined(choices));
}

void read_numbers(Request& request, const Option& option, std::string_view text) {
  Problem& problem = request.problem;
  const Names items = split_list(text);
  const bool is_interval = option.reader.takes == Takes::interval;
  if (is_interval ? items.size() != 2 : items.size() != 1 && !option.takes_a_list()) {
    refuse("--{} takes {}, but '{}' has {}{}", option.name,
           is_interval ? "two numbers, as in --in 0,1" : "one number", printable(trimmed(text)),
           items.size(), items.size() > 1 ? "; for a decimal comma write a point" : "");
  }
  std::erase_if(problem.computed,
                [&](const ComputedOption& earlier) { return earlier.option == &option; });
  if (is_interval) {
    problem.has_interval = true;
    problem.typed_ends = items;
  }
  std::vector<double> values;
  for (const std::string& item : items) {
    if (const std::optional<double> plain = plain_number(trimmed(item))) values.push_back(*plain);
  }
  if (values.size() < items.size()) {
    problem.computed.push_back({&option, items});
    if (!option.takes_a_list()) return;
    values.assign(items.size(), 0);
  }
  option.reader.assign(problem.options, option, values);
}

double required(const Option& option, double value, bool holds, const char* what) {
  if (!holds) refuse("{} must be {}, not {}", option_name(option.name), what, value);
  return value;
}

std::int64_t whole(const Option& option, double value, std::int64_t least, std::int64_t most) {
  if (value != std::floor(value) || value < static_cast<double>(least))
    refuse("{} must be a whole number, {} or more, not {}", option_name(option.name), least, value);
  if (value > static_cast<double>(most))
    refuse("{} is {}, and the limit is {}", option_name(option.name), value, most);
  return static_cast<std::int64_t>(value);
}

}  // namespace nadir::readers
