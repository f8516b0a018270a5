#include "exec/external.hpp"

#include <algorithm>

#include "base/descriptor.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "exec/process.hpp"
#include "problem/meter.hpp"

namespace nadir {
namespace {

/// The name in the braces that open at `at`, if they hold one.
std::optional<std::string_view> placeholder_at(std::string_view command, std::size_t at) {
  if (command[at] != '{' || (at > 0 && command[at - 1] == '$')) return std::nullopt;
  const std::size_t end = command.find('}', at);
  if (end == std::string_view::npos || end == at + 1 || is_digit(command[at + 1]))
    return std::nullopt;
  const std::string_view name = command.substr(at + 1, end - at - 1);
  const auto in_name = [](char c) {
    return is_letter(c) || is_digit(c) || c == '_' || !is_ascii(c);
  };
  return std::all_of(name.begin(), name.end(), in_name) ? std::optional(name) : std::nullopt;
}

/// The last line that is not blank must be a number, perhaps with a label, as in `loss = 0.5`.
std::optional<double> number_in(std::string_view line) {
  std::string word = lower_case(trimmed(line.substr(line.find_last_of("=:") + 1)));
  if (word == "nan" || word == "-nan") return not_a_number;
  const bool negative = word.starts_with('-');
  const std::string_view unsigned_word =
      std::string_view(word).substr(negative || word.starts_with('+') ? 1 : 0);
  if (unsigned_word == "inf" || unsigned_word == "infinity") return negative ? -infinity : infinity;
  std::replace(word.begin(), word.end(), 'd', 'e');  // Fortran's 1.0D+00
  return plain_number(word);
}

std::string with_errors(const std::string& command, const Finished& finished) {
  std::string detail = fmt::format(" (the command was: {})", printable(command, 200));
  const std::string_view errors = trimmed(finished.errors);
  if (errors.empty()) return detail;
  return detail + "; its stderr ends: " +
         printable(errors.substr(errors.size() - std::min<std::size_t>(errors.size(), 500)), 500);
}

}  // namespace

Names placeholders_in(std::string_view command) {
  Names names;
  for (std::size_t at = 0; at < command.size(); ++at) {
    const auto name = placeholder_at(command, at);
    if (name && !has(names, *name)) names.emplace_back(*name);
  }
  return names;
}

Names command_variables(std::string_view command, const FormulaContext& context) {
  Names free = placeholders_in(command);
  for (const std::string& variable : context.variables) {
    if (!has(free, variable)) refuse("the command has no {{{}}} to put the variable in", variable);
  }
  if (!context.variables.empty()) return context.variables;
  std::erase_if(free, [&](const std::string& name) { return has(context.parameters, name); });
  const std::size_t most = context.most_variables.value_or(free.size());
  // Braces around a longer word may be the command's own, as in awk '{print}'.
  if (free.size() > most)
    std::erase_if(free, [](const std::string& name) { return !is_short_name(name); });
  if (free.empty()) {
    refuse(
        "the command needs {{x}} where the variable goes, as in --exec './model {{x}}'; name any "
        "other with --vars");
  }
  sort_naturally(free);
  if (free.size() > most) {
    refuse(
        "{{{0}}} has no value: give it one with --set {0}=VALUE, or name the variables with --vars",
        free[0] == "x" ? free[1] : free[0]);
  }
  return free;
}

ExternalCommand::ExternalCommand(std::string command, Names variables, const Names& parameters)
    : command_(std::move(command)), names_(std::move(variables)) {
  names_.insert(names_.end(), parameters.begin(), parameters.end());
}

void ExternalCommand::set_parameters(std::span<const double> values) {
  parameters_.assign(values.begin(), values.end());
  known_.clear();
}

bool ExternalCommand::remembers(std::span<const double> x) const {
  const auto found = known_.find({x.begin(), x.end()});
  return found != known_.end() && found->second.run == run_;
}

double ExternalCommand::precision() const { return std::max(eps, std::pow(10.0, -digits_)); }

double ExternalCommand::value(std::span<const double> x) {
  const std::vector<double> point(x.begin(), x.end());
  if (std::any_of(x.begin(), x.end(), [](double one) { return std::isnan(one); }))
    return not_a_number;
  const auto found = known_.find(point);
  const double value = found != known_.end() ? found->second.value : recall_or_execute(x);
  known_[point] = {value, run_};
  digits_ = std::max(digits_, significant_digits(number_text(value)));
  return value;
}

double ExternalCommand::recall_or_execute(std::span<const double> x) {
  if (!cache_) return execute(filled_in(x));
  std::vector<double> point(x.begin(), x.end());
  point.insert(point.end(), parameters_.begin(), parameters_.end());
  if (const std::optional<double> kept = cache_->find(point)) return *kept;
  const double value = execute(filled_in(x));
  cache_->add(point, value);
  return value;
}

std::string ExternalCommand::filled_in(std::span<const double> x) const {
  std::string text;
  for (std::size_t at = 0; at < command_.size(); ++at) {
    const auto name = placeholder_at(command_, at);
    const auto found = name ? std::find(names_.begin(), names_.end(), *name) : names_.end();
    if (found == names_.end()) {
      text += command_[at];
      continue;
    }
    const auto i = static_cast<std::size_t>(found - names_.begin());
    append_number(text, i < x.size() ? x[i] : parameters_[i - x.size()]);
    at += found->size() + 1;
  }
  return text;
}

double ExternalCommand::execute(const std::string& command) const {
  // The command's own process group is in the background, where touching the terminal stops it.
  const Finished finished =
      run_process({"/bin/sh", "-c", "trap '' TTOU TTIN; " + command}, {}, 1 << 16);
  const auto failure = [&](const std::string& what) {
    return Stop({Status::command_failed, "the command "}, what + with_errors(command, finished));
  };
  switch (finished.how) {
    case Finished::How::interrupted: throw Stop(interrupted_verdict);
    case Finished::How::timed_out: throw Stop(timeout_verdict, with_errors(command, finished));
    case Finished::How::not_started:
      throw failure("could not start: " + system_message(finished.code));
    case Finished::How::killed_by_signal:
      throw failure(fmt::format("was killed by signal {}", finished.code));
    case Finished::How::exited: break;
  }
  if (finished.code != 0) throw failure(fmt::format("ended with exit status {}", finished.code));
  const std::string_view output = trimmed(finished.output);
  const std::string_view line = output.substr(output.find_last_of("\r\n") + 1);
  if (const std::optional<double> number = number_in(line)) return *number;
  throw failure(output.empty()
                    ? "printed nothing; its last line must be the value of f"
                    : fmt::format("printed '{}' on its last line, which must be one number",
                                  printable(line)));
}

}  // namespace nadir
