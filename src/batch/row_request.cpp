#include "batch/row_request.hpp"

#include <algorithm>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "job/settings.hpp"

namespace nadir {
namespace {

const OptionSpec* find_option(std::string_view name) {
  const auto options = all_options();
  const auto found = std::find_if(options.begin(), options.end(),
                                  [&](const OptionSpec& option) { return option.name == name; });
  return found == options.end() ? nullptr : &*found;
}

bool read_flag(std::string_view name, std::string_view text) {
  const std::string word = lower_case(text);
  if (word == "true" || word == "yes" || word == "y" || word == "1" || word == "x") return true;
  if (word != "false" && word != "no" && word != "n" && word != "0")
    refuse("{} must be yes or no, not '{}'", name, printable(text));
  return false;
}

class RowRequest {
 public:
  RowRequest(const Request& defaults, const Dialect& dialect)
      : request_(defaults), dialect_(dialect) {}

  void take(std::string_view name, std::string_view text) {
    if (text.empty()) return;
    if (name == "a" || name == "b") {
      (name == "a" ? a_ : b_) = one_number(text);
      return;
    }
    const OptionSpec& option = *find_option(name);
    if (option.key != Key::set) request_.remove(option.key);
    if (option.key == Key::in) has_in_ = true;
    if (option.key == Key::formula) request_.remove(Key::exec);
    if (option.is_flag() && !read_flag(name, text)) return;
    request_.add(option.key, !is_numeric(option.key)    ? std::string(text)
                             : takes_a_list(option.key) ? list(option.key, text)
                                                        : one_number(text));
  }

  Request finish() {
    if (a_.empty() != b_.empty()) refuse("the row has only one of a and b");
    if (!a_.empty() && has_in_) refuse("the row has both in, and a and b; keep one");
    if (!a_.empty()) request_.add(Key::in, "(" + a_ + "),(" + b_ + ")");
    if (!request_.has(Key::command))
      refuse("the row has no command; fill it in, or give --command");
    const std::optional<Command> command = find_problem_command(request_.text(Key::command));
    if (!command) {
      refuse("there is no command '{}'; use min, max, root, stationary, check, line or eval",
             printable(request_.text(Key::command)));
    }
    request_.command = *command;
    if (request_.has(Key::formula) && !request_.has(Key::exec))
      request_.formula = request_.text(Key::formula);
    for (const OptionSpec& option : all_options()) {
      if (option.describes_problem() && !option.suits(*command)) request_.remove(option.key);
    }
    return std::move(request_);
  }

 private:
  [[nodiscard]] std::string one_number(std::string_view text) const {
    return dialect_.is_json ? std::string(text)
                            : delocalised(text, dialect_).value_or(std::string(text));
  }

  /// Where commas are decimal, the items of a list are parted by semicolons.
  [[nodiscard]] std::string list(Key key, std::string_view text) const {
    if (text.find(';') == std::string_view::npos) {
      return dialect_.has_decimal_commas() && key != Key::in ? one_number(text) : std::string(text);
    }
    std::vector<std::string> items = split_list(text);
    for (std::string& item : items) item = one_number(item);
    return joined(items, ";");
  }

  Request request_;
  const Dialect& dialect_;
  std::string a_, b_;
  bool has_in_ = false;
};

}  // namespace

std::optional<std::string> option_column(std::string_view header) {
  std::string name = lower_case(trimmed(header));
  if (name.starts_with("--")) name.erase(0, 2);
  std::replace(name.begin(), name.end(), '_', '-');
  std::replace(name.begin(), name.end(), ' ', '-');
  if (name == "f" || name == "f(x)") name = "formula";
  if (name == "a" || name == "b") return name;
  const OptionSpec* option = find_option(name);
  // A file of data must never run a command, so --exec comes from the command line alone.
  const bool is_column =
      option != nullptr && option->key != Key::exec &&
      (option->describes_problem() || option->key == Key::command || option->key == Key::formula);
  return is_column ? std::optional(name) : std::nullopt;
}

Request row_request(const Request& defaults, Record& record,
                    const std::vector<std::optional<std::string>>& options,
                    const Dialect& dialect) {
  RowRequest row(defaults, dialect);
  for (std::size_t i = 0; i < options.size(); ++i) {
    const std::optional<std::string>& option = options[i];
    if (option) row.take(*option, record.cells[i].text);
    const bool may_be_a_list = option == "in" || option == "formula";
    if (!may_be_a_list) record.use_decimal_point(i, dialect);
  }
  for (const auto& [key, cell] : record.extras) {
    if (const std::optional<std::string> option = option_column(key)) row.take(*option, cell.text);
  }
  return row.finish();
}

}  // namespace nadir
