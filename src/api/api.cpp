#include "base/refuse.hpp"
#include "job/job.hpp"
#include "nadir/error.hpp"
#include "nadir/nadir.hpp"

namespace nadir {
namespace {

template <class F>
class CallableFunction final : public Function {
 public:
  explicit CallableFunction(F f) : f_(std::move(f)) {}
  double value(std::span<const double> x) override { return f_(x); }

 private:
  F f_;
};

/// The numbers go through the table of options, and so get the command line's checks.
Problem problem_for(Command command, const Options& options) {
  Problem problem;
  problem.command = command;
  problem.methods = {options.method};
  problem.has_interval = options.in.has_value();
  const auto assign = [&](std::string_view name, const std::vector<double>& numbers) {
    const Option& option = *find_option(name);
    option.reader.assign(problem.options, option, numbers);
  };
  if (options.in) assign("in", {options.in->lo, options.in->hi});
  if (options.max_iter) assign("max-iter", {static_cast<double>(*options.max_iter)});
  if (options.max_evals) assign("max-evals", {static_cast<double>(*options.max_evals)});
  assign("from", options.from);
  assign("xtol", {options.xtol});
  assign("rtol", {options.rtol});
  return problem;
}

Problem problem_in_one_variable(Command command, const Options& options) {
  Problem problem = problem_for(command, options);
  require_method(command == Command::root ? Family::root : Family::minimum, options.method);
  return problem;
}

Result result_of(Problem problem) {
  Job job(std::move(problem));
  const Outcome& result = job.run(nullptr, Labels::without);
  const Evidence& evidence = result.verdict.evidence();
  return {result.verdict.status(), result.message(),  result.x()[0],      result.fx,
          result.rows[0].interval, result.iterations, result.evaluations, evidence.proof,
          evidence.error_bound};
}

Result solve(Command command, const Callable& f, const Options& options) {
  const LibraryWording wording;
  CallableFunction function([&](std::span<const double> x) { return f(x[0]); });
  Problem problem = problem_in_one_variable(command, options);
  problem.black_box = &function;
  return result_of(std::move(problem));
}

Result solve(Command command, std::string_view formula, const Options& options) {
  const LibraryWording wording;
  Problem problem = problem_in_one_variable(command, options);
  problem.formula = formula;
  problem.variables =
      read_formula(formula, {.most_variables = 1, .equation_allowed = command == Command::root})
          .variables;
  return result_of(std::move(problem));
}

void give_model(Problem& problem, const Model& model) {
  if (model.formula.empty() == !model.function) refuse("give the model a formula or a function");
  if (model.function && (problem.command == Command::root || !model.subject_to.empty()))
    refuse("a system and constraints need formulas");
  problem.variables = model.vars;
  problem.constraints = model.subject_to;
  if (!model.function) problem.formula = model.formula;
  for (std::size_t i = 1; model.function && model.vars.empty() && i <= problem.options.from.size();
       ++i)
    problem.variables.push_back(fmt::format("x{}", i));
  if (model.function && problem.variables.empty()) refuse("a function needs <--from>");
  if (model.in.empty()) return;
  Problem unchecked = problem;
  unchecked.leaves_method_open = true;
  const Names variables =
      problem.variables.empty() ? Job(std::move(unchecked)).variables() : problem.variables;
  if (model.in.size() != variables.size())
    refuse("<--in> needs a range for each of {}", joined(variables));
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (std::isnan(model.in[i].lo) || std::isnan(model.in[i].hi))
      refuse("<--in> must be two numbers");
    problem.named_bounds.push_back(
        {variables[i], fmt::format("{},{}", model.in[i].lo, model.in[i].hi)});
  }
}

Solution solve(Command command, const Model& model, const Options& options) {
  CallableFunction function([&](std::span<const double> x) {
    return model.function({x.begin(), x.end()});
  });
  const LibraryWording wording;
  Problem problem = problem_for(command, options);
  if (model.function) problem.black_box = &function;
  give_model(problem, model);
  Job job(std::move(problem));
  const Outcome& result = job.run(nullptr, Labels::without);
  Vector multipliers;
  for (const ConstraintState& one : result.constraints) multipliers.push_back(one.multiplier);
  const auto [proof, error_bound] = result.verdict.evidence();
  return {result.verdict.status(),
          result.message(),
          job.variables(),
          result.x(),
          result.fx,
          multipliers,
          result.iterations,
          result.evaluations,
          proof,
          error_bound};
}

}  // namespace

Solution find_root(const Model& model, const Options& options) {
  return solve(Command::root, model, options);
}
Solution minimize(const Model& model, const Options& options) {
  return solve(Command::min, model, options);
}
Solution maximize(const Model& model, const Options& options) {
  return solve(Command::max, model, options);
}

Result find_root(const Callable& f, const Options& options) {
  return solve(Command::root, f, options);
}
Result minimize(const Callable& f, const Options& options) {
  return solve(Command::min, f, options);
}
Result maximize(const Callable& f, const Options& options) {
  return solve(Command::max, f, options);
}
Result find_root(std::string_view formula, const Options& options) {
  return solve(Command::root, formula, options);
}
Result minimize(std::string_view formula, const Options& options) {
  return solve(Command::min, formula, options);
}
Result maximize(std::string_view formula, const Options& options) {
  return solve(Command::max, formula, options);
}

}  // namespace nadir
