// A problem as the user wrote it, on the command line or in a row of a file.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace nadir {

enum class Command { min, max, root, stationary, check, line, eval, compare, batch, rate, methods };

enum class Key {
  // clang-format off
  in, from, at, points, direction, method, global, all, exec, set, vars, derivatives,
  xtol, rtol, ftol, gtol, max_iter, max_evals, timeout, solution, epsilon, curvature,
  line_search, step, max_step, mu1, mu2, rho, interpolation, exact_method, normalize,
  sweep, params, jobs, command, formula, profile, trace, column, errors, encoding, decimal,
  format, output, summary, quiet, columns, digits, no_header, plot, verbose,
  count,
  // clang-format on
};

/// One table of these feeds the parser, the help, the manual, completion and batch columns.
struct OptionSpec {
  Key key;
  std::string_view name;
  std::string_view value;  ///< What stands for the value in help; empty for a flag.
  unsigned commands;       ///< A bit for each command that takes it.
  std::string_view help;
  std::string_view choices = {};  ///< Separated by spaces.
  char letter = 0;

  [[nodiscard]] bool is_flag() const { return value.empty(); }
  [[nodiscard]] bool is_repeatable() const { return key == Key::set || key == Key::sweep; }
  /// True if it is part of the problem, and so can be a column of a batch.
  [[nodiscard]] bool describes_problem() const { return key < Key::sweep; }
  [[nodiscard]] bool suits(Command command) const {
    return (commands >> static_cast<unsigned>(command) & 1U) != 0;
  }
};

std::span<const OptionSpec> all_options();
const OptionSpec& spec_of(Key key);
/// The values that an option of this command can take, if they can be listed.
std::vector<std::string> choices_of(const OptionSpec& option, Command command);

std::string_view name_of(Command command);
/// The commands from `min` to `eval`, which each take one formula.
std::optional<Command> find_problem_command(std::string_view name);

class Request {
 public:
  Command command = Command::min;
  std::optional<std::string> formula;

  [[nodiscard]] bool has(Key key) const { return !all(key).empty(); }
  /// The last value given, or an empty text.
  [[nodiscard]] std::string_view text(Key key) const {
    return has(key) ? std::string_view(all(key).back()) : "";
  }
  [[nodiscard]] const std::vector<std::string>& all(Key key) const {
    return values_[static_cast<std::size_t>(key)];
  }
  void add(Key key, std::string value) {
    values_[static_cast<std::size_t>(key)].push_back(std::move(value));
  }
  void remove(Key key) { values_[static_cast<std::size_t>(key)].clear(); }

  /// The value as a member of an enum whose order is that of the option's choices.
  template <class Enum>
  [[nodiscard]] Enum choice(Key key, Enum otherwise) const {
    return has(key) ? static_cast<Enum>(choice_index(key)) : otherwise;
  }

 private:
  [[nodiscard]] std::size_t choice_index(Key key) const;

  std::array<std::vector<std::string>, static_cast<std::size_t>(Key::count)> values_;
};

}  // namespace nadir
