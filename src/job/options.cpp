#include "job/options.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "job/groups.hpp"
#include "job/readers.hpp"
#include "solve/methods.hpp"

namespace nadir {
namespace {

using namespace readers;

constexpr CommandSet extremum_commands = Command::min | Command::max;
constexpr CommandSet optimisers = extremum_commands | Command::compare | Command::batch;
constexpr CommandSet locators = optimisers | Command::root;
constexpr CommandSet solvers = locators | Command::line;
constexpr CommandSet searches = solvers | Command::stationary;
constexpr CommandSet problems = problem_commands | Command::compare | Command::batch;
constexpr CommandSet file_readers =
    problem_commands | Command::fit | Command::compare | Command::batch | Command::rate;
constexpr CommandSet every_command =
    problems | Command::fit | Command::rate | Command::methods | Command::functions;

constexpr auto row_commands =
    std::apply([](auto... each) { return std::array{Choice<Command>(name_of(each), each)...}; },
               problem_command_list);

// clang-format off
constexpr auto derivative_kinds = std::to_array<Choice<Derivatives>>({
    {"exact", Derivatives::exact}, {"central", Derivatives::central}, {"forward", Derivatives::forward}, {"none", Derivatives::none}});
constexpr auto interpolations = std::to_array<Choice<Interpolation>>({
    {"cubic", Interpolation::cubic}, {"quadratic", Interpolation::quadratic}, {"bisection", Interpolation::bisection}});
constexpr auto failure_policies = std::to_array<Choice<OnFailure>>({{"stop", OnFailure::stop}, {"skip", OnFailure::skip}, {"retry", OnFailure::retry}});
constexpr auto decimal_marks = std::to_array<Choice<Decimal>>({{"point", Decimal::point}, {"comma", Decimal::comma}});
constexpr auto delimiter_names = std::to_array<Choice<char>>({{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"bar", '|'}, {"space", ' '}});
constexpr auto date_order_choices = std::to_array<Choice<DateOrder>>({
    {date_order_names[0], DateOrder::day_first}, {date_order_names[1], DateOrder::month_first}, {date_order_names[2], DateOrder::year_first}});
constexpr auto formats = std::to_array<Choice<Format>>({
    {"table", Format::table}, {"csv", Format::csv}, {"tsv", Format::tsv}, {"json", Format::json}, {"jsonl", Format::jsonl},
    {"markdown", Format::markdown}, {"latex", Format::latex}});
constexpr auto extensions = std::to_array<Choice<Format>>({
    {".csv", Format::csv}, {".tsv", Format::tsv}, {".json", Format::json}, {".jsonl", Format::jsonl}, {".md", Format::markdown}, {".tex", Format::latex}});
// clang-format on

Names comma_separated(std::string_view text) {
  const std::vector<std::string_view> items = split(text, ',');
  return {items.begin(), items.end()};
}

void assign_interval(SolveOptions& options, const Option& option, std::span<const double> ends) {
  for (const double end : ends) required(option, end, !std::isnan(end), "two numbers");
  if (std::isinf(ends[0]) && ends[0] == ends[1]) refuse("<--in> holds no finite number");
  options.domain = spanning(ends[0] + 0.0, ends[1] + 0.0);  // or 1/x is -inf at a lower end of -0
}

void assign_by_name(std::vector<Assignment>& all, const Assignment& assignment) {
  const auto earlier = std::ranges::find(all, assignment.name, &Assignment::name);
  (earlier != all.end() ? *earlier : all.emplace_back()) = assignment;
}

/// As `split_assignment`, but the name may be that of one group's parameter, as V[north].
Assignment member_assignment(std::string_view option, std::string_view text) {
  const std::size_t open = text.find('[');
  const std::size_t equals = text.find('=');
  if (open > equals || equals == std::string_view::npos) return split_assignment(option, text);
  Assignment one =
      split_assignment(option, fmt::format("{}{}", text.substr(0, open), text.substr(equals)));
  one.name += trimmed(text.substr(open, equals - open));
  return one;
}

bool starts_with_a_name(std::string_view item) {
  const std::size_t equals = item.find('=');
  return equals != std::string_view::npos && !item.substr(equals).starts_with("==") &&
         read_name(stem_of(std::string(item.substr(0, equals))));
}

/// `x=0,1` bounds one variable, and `x=0,1; y=0,2` or `x=0,1,y=0,2` two.
void read_interval(Request& request, const Option& option, std::string_view text) {
  if (!starts_with_a_name(text)) return read_numbers(request, option, text);
  Names ranges = split_outside_brackets(text, ";");
  if (!std::ranges::all_of(ranges, starts_with_a_name) || ranges.size() == 1) {
    ranges.clear();
    for (const std::string& item : split_outside_brackets(text, ","))
      starts_with_a_name(item) ? ranges.emplace_back(item) : ranges.back() += "," + item;
  }
  for (const std::string& range : ranges) {
    const Assignment bounds = member_assignment("in", range);
    if (split_list(bounds.value).size() != 2)
      refuse("--in takes two numbers for a variable, as in --in {}=0,1, not '{}'", bounds.name,
             printable(range));
    assign_by_name(request.problem.named_bounds, bounds);
  }
}

/// One --set may hold several, as in `a=1,b=2`.
void add_assignments(Problem& problem, const std::string& text) {
  Names items = split_list(text);
  const auto assigns = [](const std::string& item) { return item.find('=') != std::string::npos; };
  if (!std::all_of(items.begin(), items.end(), assigns)) items = {text};
  for (const std::string& item : items) {
    assign_by_name(problem.assignments, split_assignment("set", item));
  }
}

Names variable_names(const std::string& text) {
  Names names;
  for (const std::string& item : split_list(text)) {
    const std::optional<std::string> name = read_name(item);
    if (!name || has(names, *name))
      refuse("--vars takes distinct names, not '{}'", printable(text));
    names.push_back(*name);
  }
  return names;
}

void read_offset(Request& request, const Option& option, std::string_view text) {
  const bool is_percentage = trimmed(text).ends_with('%');
  request.problem.options.epsilon.is_fraction = is_percentage;
  read_numbers(request, option, is_percentage ? text.substr(0, text.rfind('%')) : text);
}

void read_solution(Request& request, const Option& option, std::string_view text) {
  request.problem.finds_solution = lower_case(trimmed(text)) == "auto";
  if (request.problem.finds_solution && request.problem.command == Command::rate)
    refuse("rate has no formula to solve: give --solution a number, or leave it out");
  if (request.problem.finds_solution) return;
  read_numbers(request, option, text);
  request.problem.typed_solution = split_list(text);
}

void read_point(Request& request, const Option& option, std::string_view text) {
  if (const Names items = split_list(text); std::ranges::any_of(items, starts_with_a_name)) {
    if (!std::ranges::all_of(items, starts_with_a_name))
      refuse("--{} takes its values all in order or all by name, not '{}'", option.name,
             printable(text));
    for (const std::string& item : items)
      assign_by_name(request.problem.named_start, member_assignment(option.name, item));
    return;
  }
  read_numbers(request, option, text);
  request.problem.typed_point = split_list(text);
}

double confidence_level(std::string_view text) {
  const bool is_percent = text.ends_with('%');
  const double level =
      plain_number(text.substr(0, text.size() - (is_percent ? 1 : 0))).value_or(0) /
      (is_percent ? 100 : 1);
  if (!(level > 0 && level < 1))
    refuse("--confidence takes a number between 0 and 1, as 0.95 or 95%, not '{}'",
           printable(text));
  return level;
}

void assign_offset(ProbeOffset& offset, const Option& option, double value) {
  if (offset.is_fraction) required(option, value, value < 50, "under 50%");
  offset.is_given = true;
  offset.size = positive(option, value) / (offset.is_fraction ? 100 : 1);
}

Reader only_for(Setting setting, Reader reader) {
  reader.setting = setting;
  return reader;
}

/// Puts an option in the -h of those of these commands that take it. A screen has room for 13.
Option common(CommandSet commands, Option option) {
  option.common_for = commands;
  return option;
}

// In the lambdas, r is the request, o its problem's options, and it the option itself.
// clang-format off
const auto option_table = std::to_array<Option>({
  common(every_command, {"in", "A,B", locators | Command::stationary | Command::eval | Command::fit, Group::problem, "The interval, or x=A,B for each variable; f is never evaluated outside it",
      repeatable({Takes::interval, read_interval, assign_interval})}),
  common(every_command, {"from", "X0", solvers | Command::fit, Group::problem, "The start; with several variables, values in order or as x=1,y=2",
      only_for(Setting::start, finite_numbers([](auto& o) -> auto& { return o.from; }, read_point))}),
  common(problem_commands, {"at", "X", Command::eval | Command::check | Command::batch, Group::problem, "The point; with several variables, a value for each",
      finite_numbers([](auto& o) -> auto& { return o.from; }, read_point)}),
  common(Command::eval, {"points", "N", Command::eval | Command::batch, Group::problem, "How many points to take along each side of --in (default 11)",
      count<1, limits::points>([](auto& r, auto n) { r.problem.points = n; })}),
  common(Command::line, {"direction", "D", Command::line | Command::compare | Command::batch, Group::problem, "The direction (default: minus the gradient)",
      finite_numbers([](auto& o) -> auto& { return o.line.direction; })}),
  common(every_command, {"method", "NAME", solvers | Command::fit, Group::problem, "The method (default auto); 'nadir methods' lists them",
      text([](auto& r, auto names) { r.problem.methods = comma_separated(names); }, methods_for), 'm'}),
  common(extremum_commands, {"global", "", extremum_commands | Command::batch, Group::problem, "Find the global optimum, and prove that no point is better",
      flag([](auto& r) { r.problem.is_exhaustive = true; })}),
  common(Command::root, {"all", "", Command::root | Command::batch, Group::problem, "Find every root, and prove that there is no other",
      flag([](auto& r) { r.problem.is_exhaustive = true; })}),
  common(extremum_commands | Command::check, {"subject-to", "RULE", optimisers | Command::check, Group::problem, "A constraint, such as \"x+y <= 1\"; repeatable",
      repeatable(text([](auto& r, auto rule) { r.problem.constraints.push_back(rule); }))}),
  common(extremum_commands, {"integer", "X,Y", optimisers, Group::problem, "The variables that must be whole numbers; for a formula, implies --global",
      text([](auto& r, auto names) { r.problem.whole = variable_names(names); })}),
  common(every_command, {"sigma", "COLUMN", Command::fit, Group::problem, "Each row's standard deviation: a column, or a formula of columns",
      text([](auto& r, auto sigma) { r.problem.sigma = sigma; })}),
  {"file", "FILE", problem_commands | Command::compare | Command::fit, Group::problem, "Read the formula, or an equation on each line, from a file; - is stdin",
      text([](auto& r, auto path) { r.formula_file = path; })},
  common(extremum_commands | Command::root, {"exec", "COMMAND", solvers, Group::problem, "Get f from a program: a shell command with {x} in it that prints the value",
      text([](auto& r, auto command) { r.problem.exec = command; })}),
  {"template", "FILE", solvers, Group::problem, "A file with {x} in it; each run of --exec has a filled-in copy, {input}",
      text([](auto& r, auto path) { r.problem.input_template = read_template(path); })},
  {"on-failure", "ACTION", solvers, Group::problem, "If a run of --exec fails: stop (default), skip, or retry and then skip",
      choice<failure_policies>([](auto& r, auto action) { r.problem.on_failure = action; })},
  {"cache", "FILE", solvers, Group::problem, "Keep the values of --exec in a CSV file, and never run a point in it again",
      text([](auto& r, auto path) { r.problem.cache = path; })},
  common(problem_commands | Command::fit, {"set", "NAME=VALUE", problems | Command::fit, Group::problem, "Give a parameter its value, or a part of the formula a name; repeatable",
      repeatable(text([](auto& r, auto all) { add_assignments(r.problem, all); }))}),
  {"vars", "X,Y", problems | Command::fit, Group::problem, "The variables, in order (default: sorted by name)",
      text([](auto& r, auto names) { r.problem.variables = variable_names(names); })},
  {"derivatives", "KIND", problems - Command::stationary, Group::problem, "exact (default), central, forward, or none for a black box",
      choice<derivative_kinds>([](auto& r, auto kind) { r.problem.derivatives = kind; })},

  common(locators, {"xtol", "T", locators | Command::stationary, Group::stopping, "Stop within this distance of the solution (default: find every digit)",
      only_for(Setting::stopping, number([](auto& o, auto& it, double x) { o.tolerance.absolute = tolerance(it, x); }))}),
  {"rtol", "T", locators | Command::stationary, Group::stopping, "The same, relative to x: the tolerance is xtol + rtol*abs(x)",
      only_for(Setting::stopping, number([](auto& o, auto& it, double x) { o.tolerance.relative = tolerance(it, x); }))},
  {"ftol", "T", Command::root | Command::compare | Command::batch, Group::stopping, "Stop when abs(f) is this small",
      only_for(Setting::stopping, number([](auto& o, auto& it, double x) { o.ftol = tolerance(it, x); }))},
  {"gtol", "T", optimisers | Command::check, Group::stopping, "Stop when the gradient is this small",
      only_for(Setting::slope_test, number([](auto& o, auto& it, double x) { o.gtol = tolerance(it, x); }))},
  common(extremum_commands | Command::root | Command::compare, {"iterations", "N", locators | Command::fit, Group::stopping, "Take exactly N steps, whether or not they converge",
      only_for(Setting::stopping, number([](auto& o, auto& it, double x) { o.steps = whole(it, x, 1); }))}),
  {"until", "CONDITION", locators | Command::fit, Group::stopping, "Stop when the table's columns meet this, as in \"change < 1e-4\"",
      only_for(Setting::stopping, text([](auto& r, auto condition) { r.problem.until = condition; }))},
  common(Command::root | Command::eval | Command::compare, {"precision", "D", locators | Command::eval, Group::stopping, "Find and prove D significant digits, for a formula of one variable",
      count<1, limits::digits>([](auto& r, auto n) { r.problem.options.digits = static_cast<int>(n); })}),
  {"max-iter", "N", searches | Command::fit, Group::stopping, "The most iterations, or in a proof the most boxes",
      number([](auto& o, auto& it, double x) { o.budget.iterations = whole(it, x, 0); })},
  {"max-evals", "N", searches | Command::fit, Group::stopping, "The most evaluations of f",
      number([](auto& o, auto& it, double x) { o.budget.evaluations = whole(it, x, 1); })},
  {"timeout", "SECONDS", searches | Command::fit, Group::stopping, "The most time for one solve",
      number([](auto& o, auto& it, double x) { o.budget.seconds = positive(it, x); })},
  common(Command::compare | Command::rate, {"solution", "X", locators | Command::rate, Group::stopping, "The known solution, to show true errors; --solution auto finds it",
      finite_numbers([](auto& o) -> auto& { return o.solution; }, read_solution)}),

  {"epsilon", "E", optimisers, Group::method, "dichotomous, fibonacci: the probes' offset, as 0.01 or 0.5% (the default)",
      only_for(Setting::epsilon, number([](auto& o, auto& it, double x) { assign_offset(o.epsilon, it, x); }, read_offset))},
  {"curvature", "C", optimisers, Group::method, "quasi-newton: the constant for f'' (default 1); bfgs, dfp: its first guess",
      // A maximum has negative curvature, and users give it with either sign.
      only_for(Setting::curvature, number([](auto& o, auto& it, double x) { o.curvature = positive(it, o.goal == Goal::minimum ? x : std::abs(x)); }))},
  {"momentum", "B", optimisers, Group::method, "momentum: the share of the last step that is added (default 0.9)",
      only_for(Setting::momentum, number([](auto& o, auto& it, double x) { o.momentum = required(it, x, x >= 0 && x < 1, "from 0 to under 1"); }))},
  {"line-search", "NAME", locators | Command::fit, Group::method, "The line search of a descent (default auto), or of newton for a system",
      text([](auto& r, auto names) { r.problem.line_searches = comma_separated(names); }, [](Command) { return method_names(Family::line); })},
  common(Command::line, {"step", "T", solvers | Command::fit, Group::method, "The first trial step of a line search (default 1); dogleg's first radius",
      only_for(Setting::step, number([](auto& o, auto& it, double x) { o.line.step = positive(it, x); }))}),
  {"max-step", "T", solvers | Command::fit, Group::method, "The longest step",
      only_for(Setting::line, number([](auto& o, auto& it, double x) { o.line.max_step = required(it, x, x > 0, "positive"); }))},
  common(Command::line, {"mu1", "C", solvers | Command::fit, Group::method, "The constant of sufficient decrease (default 1e-4)",
      only_for(Setting::line, number([](auto& o, auto& it, double x) { o.line.mu1 = fraction(it, x); }))}),
  common(Command::line, {"mu2", "C", solvers | Command::fit, Group::method, "The constant of curvature (default 0.9; 0.1 for cg)",
      only_for(Setting::line, number([](auto& o, auto& it, double x) { o.line.mu2 = fraction(it, x); }))}),
  common(Command::line, {"rho", "R", solvers | Command::fit, Group::method, "backtracking: the factor (default 0.5)",
      only_for(Setting::rho, number([](auto& o, auto& it, double x) { o.line.rho = fraction(it, x); }))}),
  {"interpolation", "KIND", solvers | Command::fit, Group::method, "wolfe: cubic (default), quadratic or bisection",
      only_for(Setting::interpolation, choice<interpolations>([](auto& r, auto kind) { r.problem.options.line.interpolation = kind; }))},
  {"exact-method", "NAME", solvers | Command::fit, Group::method, "exact: the minimiser along the line (default auto)",
      only_for(Setting::exact_method, text([](auto& r, auto name) { r.problem.exact_method = name; }, [](Command) { return method_names(Family::minimum); }))},
  {"normalize", "", solvers, Group::method, "Scale the direction to length 1",
      only_for(Setting::line, flag([](auto& r) { r.problem.options.line.normalize = true; }))},

  common(Command::root | Command::compare, {"sweep", "NAME=VALUES", problem_commands | Command::compare, Group::rows, "Solve for each of a=0:1:0.1 (start:stop:step) or a=1,2,5; repeatable",
      repeatable(text([](auto& r, auto one) { r.rows.sweeps.push_back(split_assignment("sweep", one)); }))}),
  {"params", "FILE", problem_commands, Group::rows, "Solve for each row of a file whose columns set parameters; - is stdin",
      text([](auto& r, auto path) { r.rows.params = path; })},
  common(Command::batch, {"jobs", "N", problem_commands | Command::batch, Group::rows, "How many rows at once (default: all cores), or runs of --exec in one solve",
      count<1, limits::jobs>([](auto& r, auto n) { r.rows.jobs = static_cast<std::size_t>(n); }), 'j'}),
  common(every_command, {"command", "NAME", Command::batch, Group::rows, "The command for rows that name none",
      choice<row_commands>([](auto& r, auto command) { r.rows.command = command; })}),
  common(every_command, {"formula", "TEXT", Command::batch, Group::rows, "The formula for rows that have none",
      text([](auto& r, auto formula) { r.problem.formula = formula; })}),
  common(every_command, {"profile", "", Command::batch, Group::rows, "Print totals for each method in place of the rows",
      flag([](auto& r) { r.rows.profiles = true; })}),
  common(every_command, {"trace", "", Command::compare, Group::rows, "Print every iterate of every method",
      flag([](auto& r) { r.style.traces = true; })}),
  common(every_command, {"column", "NAME", Command::rate, Group::rows, "The column to read, by name or number",
      text([](auto& r, auto name) { r.files.column = name; })}),
  common(every_command, {"errors", "", Command::rate, Group::rows, "The numbers are errors, not iterates",
      flag([](auto& r) { r.files.holds_errors = true; })}),
  common(Command::fit, {"data", "FILE", problem_commands | Command::compare | Command::fit, Group::rows, "The data; its columns can be named in a model, or inside sum(...)",
      text([](auto& r, auto path) { r.data = path; })}),
  common(Command::fit, {"where", "CONDITION", problem_commands | Command::compare | Command::fit, Group::rows, "Use only the rows of --data that meet this, as in \"t >= 2\"",
      text([](auto& r, auto condition) { r.where = condition; })}),
  common(Command::fit, {"skip-bad-rows", "", problem_commands | Command::compare | Command::fit, Group::rows, "Skip and count the rows of --data that lack a number",
      flag([](auto& r) { r.files.skips_bad_rows = true; })}),
  {"names", "A,B", file_readers, Group::rows, "The names of the columns of a file that has no header",
      text([](auto& r, auto names) { for (auto name : split(names, ',')) r.files.column_names.emplace_back(trimmed(name)); })},
  {"encoding", "NAME", file_readers, Group::rows, "The file's encoding, if it is not Unicode or Windows-1252",
      text([](auto& r, auto name) { r.files.encoding = name; })},
  {"decimal", "MARK", file_readers, Group::rows, "point or comma: how to read a number such as 1,234",
      choice<decimal_marks>([](auto& r, auto mark) { r.files.decimal = mark; })},
  {"delimiter", "NAME", file_readers, Group::rows, "comma, semicolon, tab, bar or space, if the file does not show it",
      choice<delimiter_names>([](auto& r, auto delimiter) { r.files.delimiter = delimiter; })},
  {"dates", "ORDER", file_readers, Group::rows, "dmy, mdy or ymd: how to read a date such as 01/02/24",
      choice<date_order_choices>([](auto& r, auto order) { r.files.date_order = order; })},
  common(every_command, {"format", "FORMAT", every_command, Group::output, "table (default), csv, tsv, json, jsonl, markdown or latex",
      choice<formats>([](auto& r, auto format) { r.style.format = format; }), 'f'}),
  common(Command::batch, {"output", "FILE", every_command, Group::output, "Write to a file, in the format of its extension",
      text([](auto& r, auto path) { r.output = path; }), 'o'}),
  {"summary", "", problems | Command::rate | Command::fit, Group::output, "Print the result without the iterates",
      flag([](auto& r) { r.style.summary = true; })},
  common(every_command - Command::batch, {"quiet", "", problems | Command::rate | Command::fit, Group::output, "Print the answer alone",
      flag([](auto& r) { r.style.quiet = true; }), 'q'}),
  {"confidence", "P", Command::fit, Group::output, "The level of the confidence intervals (default 0.95)",
      text([](auto& r, auto level) { r.problem.confidence = confidence_level(level); })},
  common(every_command, {"residuals", "", Command::fit, Group::output, "Print each row with its fitted value and its residual",
      flag([](auto& r) { r.style.residuals = true; })}),
  common(Command::batch, {"columns", "A,B", every_command, Group::output, "Print these columns",
      text([](auto& r, auto names) { r.style.columns = comma_separated(names); })}),
  {"digits", "N", every_command, Group::output, "How many significant digits a table shows",
      count<1, limits::digits>([](auto& r, auto n) {
        if (n > 17) refuse("--digits shows at most the 17 of a double; for more use --precision {}", n);
        r.style.digits = static_cast<int>(n); })},
  {"places", "N", every_command, Group::output, "Fixed decimal places, in tables and in CSV",
      count<0, limits::places>([](auto& r, auto n) { r.style.places = static_cast<int>(n); })},
  {"no-header", "", every_command, Group::output, "Leave out the header row",
      flag([](auto& r) { r.style.header = false; })},
  common(every_command - Command::batch, {"plot", "FILE", (problems | Command::fit) - Command::check, Group::output, "Draw to .svg, .png, .pdf, .gp, an .html page, or - for the terminal",
      text([](auto& r, auto path) { r.plot = path; })}),
  {"verbose", "", every_command, Group::output, "Print diagnostics on stderr",
      flag([](auto& r) { r.is_verbose = r.files.is_verbose = true; }), 'v'},
});
// clang-format on

}  // namespace

std::string_view name_of(Group group) {
  switch (group) {
    case Group::problem: return "The problem";
    case Group::stopping: return "When to stop";
    case Group::method: return "Methods' settings";
    case Group::rows: return "Files and many rows";
    case Group::output: break;
  }
  return "Output";
}

std::span<const Option> all_options() { return option_table; }

const Option* find_option(std::string_view name) {
  const auto found = std::ranges::find(option_table, name, &Option::name);
  return found == option_table.end() ? nullptr : &*found;
}

Request read_request(Command command, std::span<const Given> options) {
  Request request;
  request.problem.command = command;
  // The rows of a batch may have any goal, so its options are held to the most lenient.
  request.problem.options.goal = command == Command::batch ? Goal::maximum : goal_of(command);
  for (auto one = options.begin(); one != options.end(); ++one) {
    const Option& option = *one->option;
    const bool is_given_again = std::any_of(
        one + 1, options.end(), [&](const Given& later) { return later.option == &option; });
    if (option.reader.is_repeatable || !is_given_again)
      option.reader.read(request, option, one->text);
    if (!is_given_again) request.given.push_back(&option);
  }
  for (const auto& [extension, format] : extensions) {
    if (lower_case(request.output).ends_with(extension) &&
        std::ranges::count(request.given, find_option("format")) == 0)
      request.style.format = format;
  }
  return request;
}

Names methods_for(Command command) {
  Names names;
  for (const Method& method : all_methods()) {
    const CommandSet takers = method.family == Family::root || method.family == Family::system
                                  ? Command::root
                              : method.family == Family::line ? Command::line
                                                              : extremum_commands;
    const bool is_for_fits = method.family == Family::fit;
    const bool suits = command == Command::fit ? is_for_fits
                                               : !is_for_fits && (takers.has(command) ||
                                                                  !problem_commands.has(command));
    if (suits && method.trait != Trait::descent_only && !has(names, method.name))
      names.emplace_back(method.name);
  }
  return names;
}

}  // namespace nadir
