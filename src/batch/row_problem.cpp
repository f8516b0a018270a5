#include "batch/row_problem.hpp"

#include <algorithm>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "job/quantity.hpp"

namespace nadir {
namespace {

bool read_flag(std::string_view name, std::string_view text) {
  const std::string word = lower_case(text);
  if (word == "true" || word == "yes" || word == "y" || word == "1" || word == "x") return true;
  if (word != "false" && word != "no" && word != "n" && word != "0")
    refuse("{} must be yes or no, not '{}'", name, printable(text));
  return false;
}

class RowReader {
 public:
  RowReader(std::span<const Given> defaults, const Dialect& dialect, Record& record)
      : given_(defaults.begin(), defaults.end()), dialect_(dialect), record_(record) {}

  void take(std::string_view name, std::string_view text) {
    if (text.empty()) return;
    if (name == "a" || name == "b") {
      (name == "a" ? a_ : b_) = one_number(name, text);
      return;
    }
    const Option& option = *find_option(name);
    if (!option.reader.is_repeatable) drop(name);
    if (name == "formula") {
      for (const char* of_a_command : {"exec", "template", "on-failure"}) drop(of_a_command);
    }
    has_in_ = has_in_ || name == "in";
    if (option.is_flag() && !read_flag(name, text)) return;
    given_.push_back({&option, !option.is_numeric()    ? std::string(text)
                               : option.takes_a_list() ? list(option, text)
                                                       : one_number(name, text)});
  }

  RowProblem finish() {
    if (a_.empty() != b_.empty()) refuse("the row has only one of a and b");
    if (!a_.empty() && has_in_) refuse("the row has both in, and a and b; keep one");
    if (!a_.empty()) given_.push_back({find_option("in"), "(" + a_ + "),(" + b_ + ")"});
    const Command command = command_given();
    std::erase_if(given_, [&](const Given& one) {
      return one.option->name != "formula" &&
             !(one.option->describes_problem() && one.option->suits(command));
    });
    std::string identity(name_of(command));
    for (const auto& [option, text] : given_) {
      if (option->name != "method" && option->name != "line-search")
        identity += fmt::format("\n{}={}", option->name, text);
    }
    return {read_request(command, given_).problem, std::hash<std::string>()(identity)};
  }

 private:
  void drop(std::string_view name) {
    std::erase_if(given_, [&](const Given& one) { return one.option->name == name; });
  }

  [[nodiscard]] Command command_given() const {
    const auto given = std::ranges::find(given_, find_option("command"), &Given::option);
    if (given == given_.end()) refuse("the row has no command; fill it in, or give --command");
    if (const std::optional<Command> command = find_problem_command(given->text)) return *command;
    Names names = given->option->choices(Command::batch);
    const std::string last = names.back();
    names.pop_back();
    refuse("there is no command '{}'; use {} or {}", printable(given->text), joined(names), last);
  }

  /// A cell may also hold a formula of the row's parameters, which is left as it is.
  [[nodiscard]] std::string one_number(std::string_view name, std::string_view text) const {
    if (dialect_.is_json && plain_number(text)) return std::string(text);
    if (name == "epsilon" && text.ends_with('%'))
      return one_number(name, trimmed(text.substr(0, text.size() - 1))) + "%";
    if (std::optional<Numeral> numeral = read_numeral(text, dialect_)) {
      record_.note(numeral->conversion, name, text, numeral->plain);
      return std::move(numeral->plain);
    }
    if (mimics_arithmetic(text)) refuse("{} is '{}', which is not a number", name, printable(text));
    return std::string(text);
  }

  /// Where commas are decimal, the items of a list are parted by semicolons.
  [[nodiscard]] std::string list(const Option& option, std::string_view text) const {
    const bool has_semicolons = text.find(';') != std::string_view::npos;
    Names items = split_list(text);
    const bool is_bare = unbracketed(text) == text;
    const bool is_one_number =
        is_bare && !has_semicolons &&
        (items.size() == 1 ||
         (dialect_.has_decimal_commas() && option.reader.takes != Reader::Takes::interval &&
          shape_of(text) == CellShape::value));
    if (is_one_number) return one_number(option.name, text);
    if (!has_semicolons) return std::string(text);
    for (std::string& item : items) item = one_number(option.name, trimmed(item));
    return joined(items, ";");
  }

  std::vector<Given> given_;
  const Dialect& dialect_;
  Record& record_;
  std::string a_, b_;
  bool has_in_ = false;
};

}  // namespace

std::optional<std::string> option_column(std::string_view header) {
  std::string name = lower_case(trimmed(header));
  const bool has_dashes = name.starts_with("--");
  if (has_dashes) name.erase(0, 2);
  std::replace(name.begin(), name.end(), '_', '-');
  std::replace(name.begin(), name.end(), ' ', '-');
  if (name == "f" || name == "f(x)") name = "formula";
  if (name == "a" || name == "b") return name;
  // Scripts rely on other columns passing through, so no name may join these. Nor may exec or
  // template: a file of data must never say what is run.
  static const std::vector<std::string_view> need_no_dashes = split(
      "command formula in from at points direction method global all subject-to sigma cache set "
      "vars derivatives xtol rtol ftol gtol iterations precision max-iter max-evals timeout "
      "solution epsilon curvature line-search step max-step mu1 mu2 rho interpolation "
      "exact-method normalize",
      ' ');
  const Option* option = find_option(name);
  const bool is_column = std::ranges::count(need_no_dashes, name) > 0 ||
                         (has_dashes && option != nullptr && option->describes_problem() &&
                          option->suits(Command::batch) && name != "exec" && name != "template");
  return is_column ? std::optional(name) : std::nullopt;
}

RowProblem row_problem(std::span<const Given> defaults, Record& record,
                       const std::vector<std::optional<std::string>>& options,
                       const Dialect& dialect) {
  RowReader row(defaults, dialect, record);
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
