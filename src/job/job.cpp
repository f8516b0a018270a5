#include "job/job.hpp"

#include <algorithm>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "formula/read/vocabulary.hpp"
#include "job/digits.hpp"
#include "job/placement.hpp"
#include "job/until.hpp"

namespace nadir {
namespace {

/// Where the solution of a good run in one variable lies. In a wider domain, the first step of
/// `auto` could pass over it to another.
std::optional<Range> window_around(const Outcome& run, const SolveOptions& options) {
  if (!run.verdict.ok() || run.x().size() != 1) return std::nullopt;
  const double x = run.x()[0];
  const double error = run.verdict.evidence().error_bound.value_or(options.tolerance.at(x));
  const double reach = 2 * error + sqrt_eps * std::abs(x);
  const Range window{confine(x - reach, options.domain), confine(x + reach, options.domain)};
  return width(window) > 0 ? std::optional(window) : std::nullopt;
}

/// An optimum at an end of the window is none, unless the domain ends there too.
bool is_answer_within(const Outcome& run, Range window, Range domain) {
  if (!run.verdict.ok()) return false;
  const double x = run.x()[0];
  return strictly_inside(window, x) || x == domain.lo || x == domain.hi;
}

}  // namespace

Job::Job(Problem asked, const Names& row_parameters)
    : problem_(std::move(asked)),
      parameters_(problem_, row_parameters),
      subject_(problem_, parameters_) {
  if (model() == nullptr) put_in_order(problem_, variables());
  options_ = problem_.options;
  options_.goal = goal_of(problem_.command);
  options_.derivatives = problem_.derivatives.value_or(
      problem_.is_black_box() ? Derivatives::central : Derivatives::exact);
  computed_ = ComputedOptions(problem_, parameters_.names());
  computed_.apply(options_, parameters_.values(), ComputedOptions::Which::constant);
  for (const std::string& name : problem_.whole) {
    const auto found = std::ranges::find(variables(), name);
    if (found == variables().end())
      refuse("--integer names {}, but the variables are {}", name, printable(joined(variables())));
    const auto place = static_cast<std::size_t>(found - variables().begin());
    if (std::ranges::count(options_.whole, place) == 0) options_.whole.push_back(place);
  }
  kind_ = kind_for(*this);
  set_method(method_);
  if (!kind_->traits.takes_bounds && !problem_.named_variables().empty())
    refuse("{} needs a value for each of {}, and takes no bounds by name",
           name_of(problem_.command), printable(joined(variables())));
  choose_line_search();
  check_command_options();
  if (has_constraints() && !problem_.is_black_box() && options_.derivatives != Derivatives::exact)
    refuse("--subject-to needs exact derivatives: leave out --derivatives");
  check_precision();
  if (problem_.until && method_ != nullptr && kind_->traits.seeks_a_point)
    until_ = read_until(*problem_.until, kind_->trace_columns(), *this);
  options_.until = until_.get();
  if (row_parameters.empty()) apply_row({}, {});
  if (!problem_.leaves_method_open && (row_parameters.empty() || !computed_.use_parameters()))
    check_options();
  all_starts_ = options_.from;
  if (problem_.cache) subject_.external->use_cache(*problem_.cache);
}

void Job::choose_method(Family family) {
  method_ = &require_method(family, problem_.method());
  if (method_->trait == Trait::descent_only) {
    refuse(
        "{0} checks nothing, so it is no search of its own: use it in a descent, with "
        "--line-search {0}",
        method_->name);
  }
}

void Job::set_method(const Method* method) {
  method_ = method;
  outcome_.method = kind_->method_name();
  outcome_.theory = method != nullptr ? method->order : std::nullopt;
  outcome_.voice = {options_.goal, method != nullptr && method->is_auto(),
                    !problem_.is_black_box()};
}

void Job::choose_line_search() {
  LineOptions& line = options_.line;
  if (!problem_.line_searches.empty())
    line.search = &require_method(Family::line, joined(problem_.line_searches, ","));
  if (problem_.exact_method)
    line.exact_method = &require_method(Family::minimum, *problem_.exact_method);
}

void Job::check_command_options() const {
  if (external() != nullptr) {
    if (options_.derivatives == Derivatives::exact)
      refuse("a command has no exact derivatives: use --derivatives central, forward or none");
    return;
  }
  if (problem_.cache) refuse("--cache keeps the values of --exec; a formula needs none");
  if (problem_.input_template)
    refuse("--template makes the input of a command, as in --exec './model {{input}}'");
  if (problem_.on_failure) refuse("--on-failure is for the runs of --exec; a formula needs none");
}

void Job::check_precision() const {
  if (!options_.digits) return;
  if (problem_.is_black_box() || options_.derivatives != Derivatives::exact)
    refuse(
        "--precision needs a formula and its exact derivatives, which alone have that many digits");
  if (variables().size() > 1 || !kind_->traits.takes_precision)
    refuse("--precision is for the methods of one variable");
  if (options_.tolerance.is_given() || options_.ftol > 0 || options_.gtol > 0)
    refuse("--precision sets the tolerance itself: leave out --xtol, --rtol, --ftol and --gtol");
}

void Job::require_enclosures(std::string_view who_needs) const {
  if (formula() == nullptr || formula()->unenclosable() == nullptr) return;
  refuse(
      "{} cannot be enclosed in intervals with these arguments, and {} needs that; a local search "
      "{}works, with no proof",
      name_of(*formula()->unenclosable()), who_needs, problem_.whole.empty() ? "" : "by -m model ");
}

void Job::check_options() const {
  const std::size_t n = variables().size();
  if (!options_.solution.empty() && options_.solution.size() != n) {
    refuse("--solution has {} for {}", counted(options_.solution.size(), "value"),
           counted(n, "variable"));
  }
  kind_->check_options();
}

void Job::apply_row(std::span<const double> values, std::span<const TypedNumber> typed) {
  parameters_.set_row(values, typed);
  if (subject_.formula) subject_.formula->refresh();
  if (options_.digits) require_enclosures("--precision");
  if (subject_.external) subject_.external->refresh();
  if (computed_.use_parameters())
    computed_.apply(options_, parameters_.values(), ComputedOptions::Which::by_parameters);
  if (options_.digits) round_as_typed(problem_, options_, parameters_);
  subject_.relations.refresh();
  if (subject_.model) subject_.model->refresh();
  kind_->refresh();
}

void Job::set_row(std::span<const double> values, std::span<const TypedNumber> typed) {
  apply_row(values, typed);
  if (computed_.use_parameters()) check_options();
}

void Job::set_row_before_method(std::span<const double> values,
                                std::span<const TypedNumber> typed) {
  options_.from = all_starts_;
  apply_row(values, typed);
  all_starts_ = options_.from;
}

void Job::use_method(const Method& method, const Method* line_search) {
  set_method(&method);
  options_.line.search = line_search;
  options_.from = all_starts_;
  if (method.family == Family::root || method.family == Family::minimum)
    options_.from.resize(std::min(all_starts_.size(), method.most_starts()));
  check_options();
}

std::string_view Job::subject() const {
  return problem_.formula ? *problem_.formula : problem_.exec ? *problem_.exec : std::string_view();
}

Fields Job::heading() const {
  Fields fields = {{"command", name_of(problem_.command)},
                   {problem_.formula ? "formula" : "exec", subject()}};
  if (problem_.formula && problem_.exec)
    fields.push_back({"exec", std::string_view(*problem_.exec)});
  fields.push_back({"variables", list_of(variables())});
  if (!kind_->method_name().empty()) fields.push_back({"method", kind_->method_name()});
  return std::move(fields) + kind_->settings();
}

ResultColumns Job::result_columns() const {
  // A single variable is called x, but a parameter of a model keeps its name.
  const bool has_names = variables().size() > 1 || model() != nullptr;
  ResultColumns columns = after_point(kind_->result_columns(), has_names ? variables() : Names());
  if (!has_names && !variables().empty()) columns.front().column.variable = variables()[0];
  return columns;
}

Function& Job::function() {
  if (subject_.formula) return *subject_.formula;
  if (problem_.black_box != nullptr) return *problem_.black_box;
  return subject_.external->objective();
}

const Outcome& Job::run(Observer* observer, Labels labels, const Style* style) {
  const auto tell_observer = [observer](double seconds) { observer->on_long_work(seconds); };
  const Deadline deadline(options_.budget.seconds, observer != nullptr && observer->shows_progress()
                                                       ? tell_observer
                                                       : Deadline::Heartbeat());
  if (problem_.finds_solution && labels == Labels::with && method_ != nullptr) find_solution();
  if (subject_.external) subject_.external->begin_solve();
  kind_->run(observer, labels, style, outcome_);
  return outcome_;
}

/// The run is made once unseen, and then refined. A command is too slow for that second part, and
/// remembers the values of the first.
void Job::find_solution() {
  const SolveOptions asked = options_;
  options_.solution.clear();
  options_.digits.reset();
  found_solution_.reset();
  Outcome run;
  if (subject_.external) subject_.external->begin_solve();
  kind_->run(nullptr, Labels::without, nullptr, run);
  options_ = asked;
  if (!problem_.is_black_box()) run = refined(run);
  const bool is_found = problem_.is_black_box() ? all_finite(run.answer()) : run.verdict.ok();
  options_.solution = is_found ? run.answer() : Vector();
  found_solution_ = run.precise;
}

Outcome Job::refined(const Outcome& run) {
  constexpr int more_digits = 10;
  Outcome further;
  if (!all_finite(run.x())) return further;
  const SolveOptions asked = std::exchange(options_, {});
  const Method* method = method_;
  options_.goal = asked.goal;
  options_.domain = asked.domain;
  options_.bounds = asked.bounds;
  // A few steps may end nearer to another solution than the one that the method is heading for.
  if (run.verdict.status() == Status::stepped) {
    options_.from = asked.from;
    options_.epsilon = asked.epsilon;
    options_.curvature = asked.curvature;
    options_.momentum = asked.momentum;
    options_.line = asked.line;
    kind_->run(nullptr, Labels::without, nullptr, further);
    options_.line = {};
  }
  const Outcome& ended = further.verdict.ok() ? further : run;
  const std::optional<Range> window = window_around(ended, asked);
  options_.from = ended.x();
  if (asked.digits) options_.digits = *asked.digits + more_digits;
  method_ = &default_method(method->family);
  options_.domain = window.value_or(asked.domain);
  kind_->run(nullptr, Labels::without, nullptr, further);
  if (window && !is_answer_within(further, *window, asked.domain)) {
    options_.domain = asked.domain;
    kind_->run(nullptr, Labels::without, nullptr, further);
  }
  method_ = method;
  options_ = asked;
  return further;
}

}  // namespace nadir
