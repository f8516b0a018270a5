// Checks a problem and prepares it. running.cpp runs it.
#include "job/job.hpp"

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "formula/read/vocabulary.hpp"

namespace nadir {

namespace {

std::string method_asked(const Problem& problem) {
  return problem.methods.empty() ? "auto" : joined(problem.methods, ",");
}

/// True if the method that is asked for is of the one family and not of the other.
bool is_only_for(Family family, Family other, const Problem& problem) {
  const std::string method = method_asked(problem);
  return find_method(family, method) != nullptr && find_method(other, method) == nullptr;
}

}  // namespace

Job::Job(Problem asked, const Names& row_parameters, MethodChoice choice)
    : problem_(std::move(asked)),
      parameters_(problem_, row_parameters),
      options_(problem_.options) {
  read_subject();
  if (!fit_) put_in_order(problem_, variables_);
  options_ = problem_.options;
  options_.goal = goal_of(problem_.command);
  computed_ = ComputedOptions(problem_, parameters_.names());
  computed_.apply(options_, parameters_.values(), ComputedOptions::Which::constant);
  choose_task();
  choose_methods();
  check_precision();
  if (row_parameters.empty()) apply_row({}, {});
  if (choice == MethodChoice::now &&
      (row_parameters.empty() || !(computed_.use_parameters() || is_over_a_box())))
    check_options();
  all_starts_ = options_.from;
  if (problem_.cache && !external_)
    refuse("--cache keeps the values of --exec; a formula needs none");
  if (problem_.cache) external_->use_cache(*problem_.cache);
}

Job::~Job() = default;

std::vector<Statement> Job::statements() const {
  if (problem_.command != Command::root) return constraints_in(problem_.constraints);
  if (!problem_.formula) return {};
  std::vector<Statement> equations = equations_in(*problem_.formula);
  const bool is_asked =
      is_only_for(Family::system, Family::root, problem_) || !problem_.line_searches.empty();
  return equations.size() > 1 || is_asked ? equations : std::vector<Statement>();
}

FormulaContext Job::context(const std::vector<Statement>& statements) const {
  FormulaContext context{.parameters = parameters_.names(),
                         .most_variables = 1,
                         .equation_allowed = problem_.command == Command::root};
  context.parts = parameters_.parts();
  context.data = problem_.data;
  const Command command = problem_.command;
  context.needs_a_variable = command != Command::eval;
  for (const Names& names : {problem_.variables, problem_.named_variables()}) {
    for (const std::string& name : names) {
      if (has(context.parameters, name))
        refuse("{} cannot be both a variable and a parameter", name);
    }
  }
  const bool extremum = command == Command::min || command == Command::max;
  const bool takes_one = extremum && is_only_for(Family::minimum, Family::descent, problem_);
  const bool is_at_a_point =
      command == Command::eval || command == Command::check || command == Command::line;
  const bool is_named = !problem_.named_variables().empty() || !statements.empty();
  context.variables = is_named || !(takes_one || is_at_a_point)
                          ? stated_variables(problem_, context, statements)
                          : problem_.variables;
  if (takes_one) {
    context.more_variables_advice = " (this method takes one variable)";
    if (context.variables.size() > 1)
      refuse("this method takes one variable, and there are {}: {}", context.variables.size(),
             printable(joined(context.variables)));
    return context;
  }
  context.most_variables = std::max<std::size_t>(
      {1, context.variables.size(), command == Command::root ? 0 : options_.from.size()});
  if (command == Command::stationary || problem_.is_exhaustive) {
    context.more_variables_advice =
        command == Command::root ? "" : ", or give it a range with --in";
  } else if (command != Command::root) {
    context.more_variables_advice = command == Command::eval || command == Command::check
                                        ? ", or give --at a value for each variable"
                                        : ", or give --from a value for each variable";
  }
  return context;
}

void Job::read_subject() {
  if (problem_.command == Command::fit) {
    fit_ = std::make_unique<FitModel>(problem_, parameters_);
    variables_ = fit_->parameters();
    return;
  }
  if (problem_.black_box != nullptr) {
    variables_ = problem_.variables.empty() ? Names{"x"} : problem_.variables;
    return;
  }
  if (problem_.exec.has_value() == problem_.formula.has_value()) {
    refuse("{}", problem_.formula
                     ? "give a formula or --exec, not both"
                     : "the formula is missing: type one in quotes, such as \"x^2-2\"");
  }
  const std::vector<Statement> stated = statements();
  FormulaContext reading = context(stated);
  is_system_ = problem_.command == Command::root && !stated.empty();
  if (is_system_) {
    variables_ = reading.variables;
    if (variables_.empty()) refuse("the equations have no unknown");
  } else if (problem_.formula) {
    Formula formula = read_formula(*problem_.formula, reading);
    variables_ = std::move(formula.variables);
    formula_ = std::make_unique<FormulaFunction>(std::move(formula.tape), parameters_);
  } else {
    if (!stated.empty())
      refuse("--subject-to needs f as a formula; --exec takes only the bounds of --in");
    variables_ = command_variables(*problem_.exec, reading);
    external_ = std::make_unique<ExternalCommand>(*problem_.exec, variables_, parameters_.names());
  }
  reading.variables = variables_;
  relations_ = CompiledRelations(stated, std::move(reading), parameters_);
}

void Job::choose_task() {
  const Command command = problem_.command;
  const std::size_t n = variables_.size();
  const std::size_t given = options_.from.size();
  const auto needs_a_point = [&](std::string_view flag, std::string_view what) {
    if (given == 0) refuse("{} needs --{} {}", what, flag, find_option(flag)->value);
    if (given != n && !(command == Command::eval && n == 1)) {
      refuse("--{} has {}, but there {} {}: {}; for a decimal comma write a point", flag,
             counted(given, "value"), n == 1 ? "is" : "are", counted(n, "variable"),
             printable(joined(variables_)));
    }
  };
  if (command == Command::eval) {
    task_ = Task::eval;
    if ((given > 0) == problem_.has_interval) refuse("eval needs either --at X or --in A,B");
    if (given > 0) needs_a_point("at", "eval");
  } else if (command == Command::check) {
    task_ = Task::check;
    needs_a_point("at", "check");
  } else if (command == Command::line) {
    task_ = Task::line;
    needs_a_point("from", "line");
  } else if (command == Command::stationary || problem_.is_exhaustive) {
    task_ = Task::proof;
    if (has_constraints()) refuse("--global takes the bounds of --in, but no --subject-to");
    if (n > limits::box_variables)
      refuse("a proof has {} variables, and the limit is {}", n, limits::box_variables);
    if (n > 1 || is_system_) placement_.emplace(problem_, variables_, parameters_.names());
    if (external_) refuse("a proof needs a formula: a command can only be tried at points");
  } else if (fit_ || !relations().empty() ||
             (command != Command::root &&
              (n > 1 || is_only_for(Family::descent, Family::minimum, problem_) ||
               !problem_.line_searches.empty()))) {
    task_ = Task::descent;
    if (given > 0) needs_a_point("from", "a descent");
    placement_.emplace(problem_, variables_, parameters_.names());
  }
  if (!placement_ && !problem_.named_variables().empty())
    refuse("{} needs a value for each of {}, and takes no bounds by name", name_of(command),
           printable(joined(variables_)));
}

Family Job::family() const {
  if (task_ == Task::line) return Family::line;
  if (fit_) return Family::fit;
  if (task_ == Task::descent)
    return is_system_ ? Family::system : has_constraints() ? Family::constrained : Family::descent;
  return options_.goal == Goal::root ? Family::root : Family::minimum;
}

void Job::choose_methods() {
  const std::string name = method_asked(problem_);
  if (task_ == Task::proof && lower_case(name) != "auto")
    refuse("a proof has its own method: leave out --method");
  if (is_a_search() && task_ != Task::proof) {
    method_ = &require_method(family(), name);
    if (method_->trait == Trait::descent_only) {
      refuse(
          "{0} checks nothing, so it is no search of its own: use it in a descent, with "
          "--line-search {0}",
          method_->name);
    }
  }
  LineOptions& line = options_.line;
  if (!problem_.line_searches.empty())
    line.search = &require_method(Family::line, joined(problem_.line_searches, ","));
  if (problem_.exact_method)
    line.exact_method = &require_method(Family::minimum, *problem_.exact_method);

  // A command is slow, so differences are spent on it only where that is asked for or unavoidable.
  const bool spares_differences = task_ == Task::scalar && (external_ || method_->derivatives == 0);
  options_.derivatives = problem_.derivatives.value_or(problem_.formula     ? Derivatives::exact
                                                       : spares_differences ? Derivatives::none
                                                                            : Derivatives::central);
  if (external_ && options_.derivatives == Derivatives::exact) {
    refuse("a command has no exact derivatives: use --derivatives central, forward or none");
  }
  if (has_constraints() && options_.derivatives != Derivatives::exact)
    refuse("--subject-to needs exact derivatives: leave out --derivatives");
  if (is_system_ && options_.derivatives == Derivatives::none)
    refuse("a system needs its Jacobian: use --derivatives exact, central or forward");
  if (options_.derivatives == Derivatives::none && (task_ == Task::check || task_ == Task::proof)) {
    refuse("{} needs derivatives, so --derivatives cannot be none",
           task_ == Task::check ? "check" : "a proof");
  }
}

void Job::check_precision() const {
  if (!options_.digits) return;
  if (!problem_.formula || options_.derivatives != Derivatives::exact)
    refuse(
        "--precision needs a formula and its exact derivatives, which alone have that many digits");
  if (task_ == Task::proof)
    refuse("--precision is for one solution: list them first, then give one as --from");
  if (variables_.size() > 1 || (task_ != Task::scalar && task_ != Task::eval))
    refuse("--precision is for the methods of one variable");
  if (options_.tolerance.is_given() || options_.ftol > 0 || options_.gtol > 0)
    refuse("--precision sets the tolerance itself: leave out --xtol, --rtol, --ftol and --gtol");
}

void Job::refuse_what_needs_enclosures() const {
  if (task_ != Task::proof && task_ != Task::check && !options_.digits) return;
  refuse(
      "{} cannot be enclosed in intervals with these arguments, and {} needs that; a local search "
      "works, with no proof",
      name_of(*formula_->unenclosable()),
      options_.digits        ? "--precision"
      : task_ == Task::check ? "check"
                             : "a proof");
}

void Job::check_options() const {
  const std::size_t n = variables_.size();
  if (!options_.solution.empty() && options_.solution.size() != n) {
    refuse("--solution has {} for {}", counted(options_.solution.size(), "value"),
           counted(n, "variable"));
  }
  if (task_ == Task::scalar) check_scalar_options(*method_, options_, formula_.get());
  if ((fit_ || !relations().empty()) && options_.line.search != nullptr &&
      method_->own_setting != Setting::line)
    refuse("the method {} takes no --line-search{}", method_->name,
           is_system_ ? "; newton does"
           : fit_     ? "; gauss-newton does"
                      : "");
  if (task_ == Task::line || task_ == Task::descent) check_line_options(options_, usual_mu2);
  if (task_ == Task::eval && options_.from.empty() && !is_bounded(options_.domain))
    refuse("eval needs finite ends for --in");
  if (is_over_a_box())
    static_cast<void>(placement_.value().enclose_ends(problem_, options_, parameters_));
  if (task_ == Task::proof && options_.budget.iterations > limits::boxes) {
    refuse("--max-iter is {} boxes, and the limit is {}", *options_.budget.iterations,
           limits::boxes);
  }
}

void Job::apply_row(std::span<const double> values, std::span<const TypedNumber> typed) {
  parameters_.set_row(values, typed);
  if (formula_) formula_->refresh();
  if (formula_ && formula_->unenclosable() != nullptr) refuse_what_needs_enclosures();
  if (external_) external_->set_parameters(parameters_.values());
  if (computed_.use_parameters())
    computed_.apply(options_, parameters_.values(), ComputedOptions::Which::by_parameters);
  relations_.refresh();
  if (task_ == Task::proof && !can_be_enclosed(relations()))
    refuse(
        "an equation has a function that cannot be enclosed in intervals, and a proof needs that");
  if (fit_) fit_->refresh();
  if (placement_) placement_->apply(options_, parameters_.values());
}

void Job::set_row(std::span<const double> values, std::span<const TypedNumber> typed) {
  apply_row(values, typed);
  if (computed_.use_parameters() || is_over_a_box()) check_options();
}

void Job::use_method(const Method& method, const Method* line_search) {
  method_ = &method;
  options_.line.search = line_search;
  options_.from = all_starts_;
  if (task_ == Task::scalar)
    options_.from.resize(std::min(all_starts_.size(), method.most_starts()));
  check_options();
}

std::string_view Job::method_name() const {
  return method_ != nullptr ? method_->name : task_ == Task::proof ? "branch-and-bound" : "";
}

std::string_view Job::subject() const {
  return problem_.formula ? *problem_.formula : problem_.exec ? *problem_.exec : std::string_view();
}

}  // namespace nadir
