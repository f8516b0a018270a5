#include "job/job.hpp"
#include "nadir/error.hpp"
#include "nadir/nadir.hpp"

namespace nadir {
namespace {

class CallableFunction final : public Function {
 public:
  explicit CallableFunction(const Callable& f) : f_(f) {}
  double value(std::span<const double> x) override { return f_(x[0]); }

 private:
  const Callable& f_;
};

/// The numbers go through the table of options, and so get the command line's checks.
Problem problem_for(Command command, const Options& options) {
  require_method(command == Command::root ? Family::root : Family::minimum, options.method);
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

/// The library has no way to set a parameter or to name a variable, so the clauses that advise
/// those are left out.
std::string without_advice_on_names(std::string message) {
  for (const std::string_view flag : {" --set", " --vars"}) {
    const std::size_t at = message.find(flag);
    const std::size_t clause = message.find_last_of(",;:", at);
    if (at != std::string::npos && clause != std::string::npos)
      message.erase(clause, message.find('\n', at) - clause);
  }
  return message;
}

/// `give_subject` completes the problem with what is to be solved.
template <class GiveSubject>
Result run(Command command, const Options& options, GiveSubject give_subject) {
  std::optional<Job> job;
  try {
    Problem problem = problem_for(command, options);
    give_subject(problem);
    job.emplace(std::move(problem));
  } catch (const InputError& error) {
    throw InputError(without_flags(without_advice_on_names(error.what())));
  }
  const auto result = std::get<ScalarResult>(job->run(nullptr, Labels::without));
  const Evidence& evidence = result.verdict.evidence();
  return {result.verdict.status(),
          result.message({job->options().goal, job->method()->is_auto(), true}),
          result.x,
          result.fx,
          result.interval,
          result.iterations,
          result.evaluations,
          evidence.proof,
          evidence.error_bound};
}

Result solve(Command command, const Callable& f, const Options& options) {
  CallableFunction function(f);
  return run(command, options, [&](Problem& problem) { problem.black_box = &function; });
}

Result solve(Command command, std::string_view formula, const Options& options) {
  return run(command, options, [&](Problem& problem) {
    problem.formula = formula;
    problem.variables =
        read_formula(formula, {.most_variables = 1, .equation_allowed = command == Command::root})
            .variables;
  });
}

}  // namespace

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
