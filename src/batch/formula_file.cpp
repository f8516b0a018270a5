#include "batch/formula_file.hpp"

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "batch/input.hpp"
#include "job/quantity.hpp"

namespace nadir {
namespace {

struct FileStatement {
  std::string text;
  std::size_t line;  ///< Where it starts.
};

bool goes_on(std::string_view text) {
  int depth = 0;
  for (const char c : text) depth += depth_change(c);
  const auto ends_it = [text](std::string_view sign) { return text.ends_with(sign); };
  return depth > 0 || std::ranges::any_of(split("+ - * / ^ = < > , ? : && || − × ·", ' '), ends_it);
}

std::vector<FileStatement> statements_in(TextInput& input) {
  std::string text;
  while (input.read_more(text)) {
    if (text.size() > limits::line_length)
      refuse("{} is over {} bytes, which is too long for formulas; data goes to --data",
             input.name(), limits::line_length);
  }
  if (!is_utf8(text)) text = input.recode(text);
  std::vector<FileStatement> statements;
  bool is_open = false;
  std::size_t number = 0;
  for (std::string_view line : split(text, '\n')) {
    ++number;
    line = trimmed(line.substr(0, line.find('#')));
    if (line.empty()) continue;
    if (!is_open) statements.push_back({"", number});
    std::string& statement = statements.back().text;
    statement.append(is_open ? " " : "").append(line);
    is_open = goes_on(statement);
    if (!is_open && statement.ends_with(';')) statement.pop_back();
  }
  if (is_open)
    refuse("{} ends in the middle of the formula that starts on line {}", input.name(),
           statements.back().line);
  return statements;
}

/// A value may use only the names before it, so one of `typed` goes first unless it needs the file.
std::vector<Assignment> merged(std::vector<Assignment> in_file,
                               const std::vector<Assignment>& typed) {
  std::vector<Assignment> first;
  for (const Assignment& one : typed) {
    const auto is_used = [&](const Assignment& other) {
      return has(words_in(one.value), other.name);
    };
    if (const auto same = std::ranges::find(in_file, one.name, &Assignment::name);
        same != in_file.end()) {
      *same = one;
    } else {
      (std::ranges::any_of(in_file, is_used) ? in_file : first).push_back(one);
    }
  }
  first.insert(first.end(), in_file.begin(), in_file.end());
  return first;
}

}  // namespace

void read_formula_file(Request& request) {
  Problem& problem = request.problem;
  const std::string path = request.formula_file.value_or("-");
  if (problem.formula) refuse("give a formula or --file, not both");
  if (path == "-" && (request.data == "-" || request.rows.params == "-"))
    refuse("only one file can be standard input; give --file a path");
  TextInput input(path, request.files.encoding);
  Names formulas;
  std::vector<Assignment> definitions;
  for (const auto& [text, line] : statements_in(input)) {
    const std::size_t sign = text.find(":=");
    if (sign == std::string::npos) {
      if (!formulas.empty() && problem.command != Command::root)
        refuse(
            "{}: line {} is a second formula, and {} takes one; a definition is written name := "
            "value, and a formula goes on after an operator",
            input.name(), line, name_of(problem.command));
      formulas.push_back(text);
      continue;
    }
    const std::optional<std::string> name = read_name(text.substr(0, sign));
    if (!name) refuse("{}: line {}: a name must stand before :=", input.name(), line);
    if (std::ranges::count(definitions, *name, &Assignment::name) > 0)
      refuse("{}: line {} defines {} a second time", input.name(), line, *name);
    if (std::ranges::count(request.rows.sweeps, *name, &Assignment::name) == 0)
      definitions.push_back({*name, std::string(trimmed(std::string_view(text).substr(sign + 2)))});
  }
  if (formulas.empty()) refuse("{} holds no formula", input.name());
  problem.formula = joined(formulas, "; ");
  problem.assignments = merged(std::move(definitions), problem.assignments);
}

}  // namespace nadir
