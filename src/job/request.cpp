#include "job/request.hpp"

#include <algorithm>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "solve/methods.hpp"

namespace nadir {
namespace {

constexpr unsigned bit(Command command) { return 1U << static_cast<unsigned>(command); }

constexpr unsigned in_batch = bit(Command::batch);
constexpr unsigned in_eval = bit(Command::eval);
constexpr unsigned in_check = bit(Command::check);
constexpr unsigned in_rate = bit(Command::rate);
constexpr unsigned in_root = bit(Command::root);
constexpr unsigned in_line = bit(Command::line);
constexpr unsigned in_compare = bit(Command::compare);
constexpr unsigned in_stationary = bit(Command::stationary);
constexpr unsigned in_extremum = bit(Command::min) | bit(Command::max);
constexpr unsigned optimisers = in_extremum | in_compare | in_batch;
constexpr unsigned locators = optimisers | in_root;
constexpr unsigned steppers = optimisers | in_line;
constexpr unsigned solvers = locators | in_line;
constexpr unsigned searches = solvers | in_stationary;
constexpr unsigned problems = searches | in_eval | in_check;
constexpr unsigned sweepers = problems & ~in_compare & ~in_batch;
constexpr unsigned readers = sweepers | in_batch | in_rate;
constexpr unsigned everywhere = ~0U;

// clang-format off
constexpr std::array<OptionSpec, static_cast<std::size_t>(Key::count)> option_table = {{
  {Key::in, "in", "A,B", locators | in_stationary | in_eval, "The interval; f is never evaluated outside it"},
  {Key::from, "from", "X0", solvers, "The start; with several variables, a value for each"},
  {Key::at, "at", "X", in_eval | in_check | in_batch, "The point; with several variables, a value for each"},
  {Key::points, "points", "N", in_eval | in_batch, "How many points to take across --in (default 11)"},
  {Key::direction, "direction", "D", in_line | in_compare | in_batch, "The direction (default: minus the gradient)"},
  {Key::method, "method", "NAME", solvers, "The method (default auto); see 'nadir methods'", {}, 'm'},
  {Key::global, "global", "", in_extremum | in_batch, "Prove the global optimum over --in"},
  {Key::all, "all", "", in_root | in_batch, "Find every root in --in, and prove that there is no other"},
  {Key::exec, "exec", "COMMAND", solvers, "In place of a formula, a shell command with {x} in it that prints f"},
  {Key::set, "set", "NAME=VALUE", problems, "Give a parameter its value; repeatable"},
  {Key::vars, "vars", "X,Y", problems, "The variables, in order (default: sorted by name)"},
  {Key::derivatives, "derivatives", "KIND", problems & ~in_stationary, "exact (default), central, forward, or none for a black box", "exact central forward none"},
  {Key::xtol, "xtol", "T", locators | in_stationary, "Stop within xtol + rtol*abs(x) of the solution (default: all digits)"},
  {Key::rtol, "rtol", "T", locators | in_stationary, "The relative part of that tolerance"},
  {Key::ftol, "ftol", "T", in_root | in_compare | in_batch, "Stop when abs(f) is this small"},
  {Key::gtol, "gtol", "T", optimisers | in_check, "Take a gradient this small for zero"},
  {Key::max_iter, "max-iter", "N", searches, "The most iterations; in a proof, boxes"},
  {Key::max_evals, "max-evals", "N", searches, "The most evaluations of f"},
  {Key::timeout, "timeout", "SECONDS", searches, "The most time for one solve"},
  {Key::solution, "solution", "X", locators | in_rate, "The known solution, for true errors in the rate"},
  {Key::epsilon, "epsilon", "E", optimisers, "dichotomous: the probes' offset, as 0.01 or 0.5% (the default)"},
  {Key::curvature, "curvature", "C", optimisers, "quasi-newton: the constant in place of f'' (default 1)"},
  {Key::line_search, "line-search", "NAME", optimisers, "The line search of a descent (default auto)"},
  {Key::step, "step", "T", steppers, "The first trial step of a line search (default 1)"},
  {Key::max_step, "max-step", "T", steppers, "The longest step"},
  {Key::mu1, "mu1", "C", steppers, "The constant of sufficient decrease (default 1e-4)"},
  {Key::mu2, "mu2", "C", steppers, "The constant of curvature (default 0.9; 0.1 for cg)"},
  {Key::rho, "rho", "R", steppers, "backtracking: the factor (default 0.5)"},
  {Key::interpolation, "interpolation", "KIND", steppers, "wolfe: cubic (default), quadratic or bisection", "cubic quadratic bisection"},
  {Key::exact_method, "exact-method", "NAME", steppers, "exact: the minimiser along the line (default auto)"},
  {Key::normalize, "normalize", "", steppers, "Scale the direction to length 1"},
  {Key::sweep, "sweep", "NAME=VALUES", sweepers, "Solve for each of a=0:1:0.1 (start:stop:step) or a=1,2,5; repeatable"},
  {Key::params, "params", "FILE", sweepers, "Solve for each row of a file whose columns set parameters; - is stdin"},
  {Key::jobs, "jobs", "N", sweepers | in_batch, "How many rows to solve at once (default: all cores)", {}, 'j'},
  {Key::command, "command", "NAME", in_batch, "The command for rows that name none", "min max root stationary check line eval"},
  {Key::formula, "formula", "TEXT", in_batch, "The formula for rows that have none"},
  {Key::profile, "profile", "", in_batch, "Print totals for each method in place of the rows"},
  {Key::trace, "trace", "", in_compare, "Print every iterate of every method"},
  {Key::column, "column", "NAME", in_rate, "The column to read, by name or number"},
  {Key::errors, "errors", "", in_rate, "The numbers are errors, not iterates"},
  {Key::encoding, "encoding", "NAME", readers, "The file's encoding, if it is not Unicode or Windows-1252"},
  {Key::decimal, "decimal", "MARK", readers, "point or comma: how to read a number such as 1,234", "point comma"},
  {Key::format, "format", "FORMAT", everywhere, "table (default), csv, tsv, json or jsonl", "table csv tsv json jsonl", 'f'},
  {Key::output, "output", "FILE", everywhere, "Write to a file", {}, 'o'},
  {Key::summary, "summary", "", problems | in_rate, "Print the result without the iterates"},
  {Key::quiet, "quiet", "", problems | in_rate, "Print the answer alone", {}, 'q'},
  {Key::columns, "columns", "A,B", everywhere, "Print these columns"},
  {Key::digits, "digits", "N", everywhere, "The digits that a table shows"},
  {Key::no_header, "no-header", "", everywhere, "Leave out the header row"},
  {Key::plot, "plot", "FILE", problems & ~in_batch & ~in_check, "Draw to .svg, .png, .pdf, a .gp script, or - for the terminal"},
  {Key::verbose, "verbose", "", everywhere, "Print diagnostics on stderr", {}, 'v'},
}};
// clang-format on

constexpr bool options_follow_the_enum() {
  for (std::size_t i = 0; i < option_table.size(); ++i) {
    if (option_table[i].key != static_cast<Key>(i)) return false;
  }
  return true;
}
static_assert(options_follow_the_enum());

constexpr std::array command_names = {"min",  "max",     "root",  "stationary", "check",  "line",
                                      "eval", "compare", "batch", "rate",       "methods"};

std::vector<std::string> methods_for(Command command) {
  std::vector<std::string> names;
  for (const Method& method : all_methods()) {
    const Command own = method.family == Family::root   ? Command::root
                        : method.family == Family::line ? Command::line
                                                        : Command::min;
    const bool suits =
        command >= Command::compare || own == (command == Command::max ? Command::min : command);
    if (suits && method.trait != Trait::descent_only &&
        std::count(names.begin(), names.end(), method.name) == 0) {
      names.emplace_back(method.name);
    }
  }
  return names;
}

}  // namespace

std::span<const OptionSpec> all_options() { return option_table; }
const OptionSpec& spec_of(Key key) { return option_table[static_cast<std::size_t>(key)]; }

std::vector<std::string> choices_of(const OptionSpec& option, Command command) {
  if (option.key == Key::method) return methods_for(command);
  if (option.key == Key::line_search) return method_names(Family::line);
  if (option.key == Key::exact_method) return method_names(Family::minimum);
  if (option.choices.empty()) return {};
  const std::vector<std::string_view> words = split(option.choices, ' ');
  return {words.begin(), words.end()};
}

std::string_view name_of(Command command) {
  return command_names[static_cast<std::size_t>(command)];
}

std::optional<Command> find_problem_command(std::string_view name) {
  const std::string plain = lower_case(trimmed(name));
  for (std::size_t i = 0; i <= static_cast<std::size_t>(Command::eval); ++i) {
    if (plain == command_names[i]) return static_cast<Command>(i);
  }
  return std::nullopt;
}

std::size_t Request::choice_index(Key key) const {
  const std::vector<std::string> choices = choices_of(spec_of(key), command);
  const auto found = std::find(choices.begin(), choices.end(), lower_case(trimmed(text(key))));
  if (found != choices.end()) return static_cast<std::size_t>(found - choices.begin());
  const std::optional<std::string> likely = likely_spelling(text(key), choices);
  refuse("--{} cannot be '{}'{} Choose from {}", spec_of(key).name, printable(text(key)),
         likely ? fmt::format(": did you mean {}?", *likely) : ".", joined(choices));
}

}  // namespace nadir
