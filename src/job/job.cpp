// Checks a request and prepares it. running.cpp runs it.
#include "job/job.hpp"

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"

namespace nadir {

Job::Job(Request job_request, const Names& row_parameters, MethodChoice choice)
    : request_(std::move(job_request)),
      parameters_(request_, row_parameters),
      numbers_(request_, parameters_.names()) {
  options_.goal = goal_of(request_.command);
  read_subject();
  numbers_.apply(options_, parameters_.values(), false);
  choose_task();
  choose_methods();
  if (row_parameters.empty()) apply_row({});
  if (choice == MethodChoice::now && (row_parameters.empty() || !numbers_.uses_parameters()))
    check_options();
  all_starts_ = options_.from;
}

Job::~Job() = default;

FormulaContext Job::context() const {
  FormulaContext context{.parameters = parameters_.names(),
                         .most_variables = 1,
                         .equation_allowed = request_.command == Command::root};
  for (const std::string& item :
       request_.has(Key::vars) ? split_list(request_.text(Key::vars)) : Names{}) {
    const std::optional<std::string> name = read_name(item);
    if (!name || has(context.variables, *name))
      refuse("--vars takes distinct names, not '{}'", printable(request_.text(Key::vars)));
    if (has(context.parameters, *name))
      refuse("{} cannot be both a variable and a parameter", *name);
    context.variables.push_back(*name);
  }
  const Command command = request_.command;
  context.needs_a_variable = command != Command::eval;
  const std::string_view method = request_.text(Key::method);
  const bool extremum = command == Command::min || command == Command::max;
  const bool scalar_method = find_method(Family::minimum, method) != nullptr &&
                             find_method(Family::descent, method) == nullptr;
  if (command == Command::eval || command == Command::check) {
    context.most_variables = std::max<std::size_t>(1, numbers_.count(Key::at));
    context.more_variables_advice = ", or give --at a value for each variable";
  } else if (command == Command::line ||
             (extremum && !scalar_method && !request_.has(Key::global))) {
    context.most_variables = std::max<std::size_t>(1, numbers_.count(Key::from));
    context.more_variables_advice = ", or give --from a value for each variable";
  } else if (extremum) {
    context.more_variables_advice = " (this method takes one variable)";
  }
  if (context.variables.size() > *context.most_variables) {
    refuse("--vars names {} variables, but there is a value for only {}", context.variables.size(),
           *context.most_variables);
  }
  return context;
}

void Job::read_subject() {
  if (request_.has(Key::exec) == request_.formula.has_value()) {
    refuse("{}", request_.formula
                     ? "give a formula or --exec, not both"
                     : "the formula is missing: type one in quotes, such as \"x^2-2\"");
  }
  if (request_.formula) {
    Formula formula = read_formula(*request_.formula, context());
    variables_ = std::move(formula.variables);
    formula_ = std::make_unique<FormulaFunction>(std::move(formula.tape), parameters_);
  } else {
    variables_ = command_variables(request_.text(Key::exec), context());
    external_ = std::make_unique<ExternalCommand>(std::string(request_.text(Key::exec)), variables_,
                                                  parameters_.names());
  }
}

void Job::choose_task() {
  const Command command = request_.command;
  const std::size_t n = variables_.size();
  const auto needs = [&](Key key, std::string_view what) {
    if (!request_.has(key)) refuse("{} needs --{} {}", what, spec_of(key).name, spec_of(key).value);
    if (key != Key::in && numbers_.count(key) != n && !(command == Command::eval && n == 1)) {
      refuse("--{} has {}, but there {} {}: {}; for a decimal comma write a point",
             spec_of(key).name, counted(numbers_.count(key), "value"), n == 1 ? "is" : "are",
             counted(n, "variable"), printable(joined(variables_)));
    }
  };
  const std::string_view method = request_.text(Key::method);
  const bool descent_method = find_method(Family::descent, method) != nullptr &&
                              find_method(Family::minimum, method) == nullptr;
  if (command == Command::eval) {
    task_ = Task::eval;
    if (request_.has(Key::at) == request_.has(Key::in))
      refuse("eval needs either --at X or --in A,B");
    needs(request_.has(Key::at) ? Key::at : Key::in, "eval");
    point_count_ = whole_number(request_, Key::points, 1, limits::points, 11);
  } else if (command == Command::check) {
    task_ = Task::check;
    needs(Key::at, "check");
  } else if (command == Command::line) {
    task_ = Task::line;
    needs(Key::from, "line");
  } else if (command == Command::stationary || request_.has(Key::all) ||
             request_.has(Key::global)) {
    task_ = Task::proof;
    needs(Key::in, "a proof");
    if (external_) refuse("a proof needs a formula: a command can only be tried at points");
  } else if (command != Command::root &&
             (n > 1 || descent_method || request_.has(Key::line_search))) {
    task_ = Task::descent;
    needs(Key::from,
          n == 1 && !descent_method ? "--line-search is for a descent, which" : "a descent");
    if (request_.has(Key::in)) refuse("--in is for one variable; a descent takes only --from");
  }
}

void Job::choose_methods() {
  const std::string_view name = request_.has(Key::method) ? request_.text(Key::method) : "auto";
  if (task_ == Task::proof && lower_case(name) != "auto")
    refuse("a proof has its own method: leave out --method");
  if (task_ <= Task::line) {
    const Family family = task_ == Task::line           ? Family::line
                          : task_ == Task::descent      ? Family::descent
                          : options_.goal == Goal::root ? Family::root
                                                        : Family::minimum;
    method_ = &require_method(family, name);
    if (method_->trait == Trait::descent_only) {
      refuse(
          "{0} checks nothing, so it is no search of its own: use it in a descent, with "
          "--line-search {0}",
          method_->name);
    }
  }
  LineOptions& line = options_.line;
  if (request_.has(Key::line_search))
    line.search = &require_method(Family::line, request_.text(Key::line_search));
  if (request_.has(Key::exact_method))
    line.exact_method = &require_method(Family::minimum, request_.text(Key::exact_method));
  line.interpolation = request_.choice(Key::interpolation, Interpolation::cubic);
  line.normalize = request_.has(Key::normalize);

  const Derivatives usual = formula_                ? Derivatives::exact
                            : task_ == Task::scalar ? Derivatives::none
                                                    : Derivatives::central;
  options_.derivatives = request_.choice(Key::derivatives, usual);
  if (external_ && options_.derivatives == Derivatives::exact) {
    refuse("a command has no exact derivatives: use --derivatives central, forward or none");
  }
  if (options_.derivatives == Derivatives::none && (task_ == Task::check || task_ == Task::proof)) {
    refuse("{} needs derivatives, so --derivatives cannot be none",
           task_ == Task::check ? "check" : "a proof");
  }
}

void Job::check_options() const {
  const std::size_t n = variables_.size();
  if (!options_.solution.empty() && options_.solution.size() != n) {
    refuse("--solution has {} for {}", counted(options_.solution.size(), "value"),
           counted(n, "variable"));
  }
  if (task_ == Task::scalar) check_scalar_options(*method_, options_);
  if (task_ == Task::line || task_ == Task::descent) check_line_options(options_, usual_mu2);
  if (task_ == Task::eval && options_.from.empty() && !is_bounded(options_.domain))
    refuse("eval needs finite ends for --in");
  if (task_ == Task::proof && options_.budget.iterations > limits::boxes) {
    refuse("--max-iter is {} boxes, and the limit is {}", *options_.budget.iterations,
           limits::boxes);
  }
}

void Job::apply_row(std::span<const double> values) {
  parameters_.set_row(values);
  formula_ ? formula_->refresh() : external_->set_parameters(parameters_.values());
  if (numbers_.uses_parameters()) numbers_.apply(options_, parameters_.values(), true);
}

void Job::set_row(std::span<const double> values) {
  apply_row(values);
  if (numbers_.uses_parameters()) check_options();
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
  return request_.formula ? std::string_view(*request_.formula) : request_.text(Key::exec);
}

}  // namespace nadir
