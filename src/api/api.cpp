#include "base/text.hpp"
#include "job/job.hpp"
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

/// The options go the command line's way, so that they get the same checks.
Request request_for(Command command, const Options& options) {
  Request request;
  request.command = command;
  std::vector<std::string> starts;
  for (const double x : options.from) starts.push_back(number_text(x));
  if (!starts.empty()) request.add(Key::from, joined(starts));
  if (options.in)
    request.add(Key::in, number_text(options.in->lo) + "," + number_text(options.in->hi));
  if (options.max_iter) request.add(Key::max_iter, std::to_string(*options.max_iter));
  if (options.max_evals) request.add(Key::max_evals, std::to_string(*options.max_evals));
  request.add(Key::method, options.method);
  request.add(Key::xtol, number_text(options.xtol));
  request.add(Key::rtol, number_text(options.rtol));
  return request;
}

Result published(const ScalarResult& result, Goal goal, const Method& method) {
  return {result.verdict.status(),
          result.message({goal, method.is_auto(), true}),
          result.x,
          result.fx,
          result.interval,
          result.iterations,
          result.evaluations,
          result.verdict.evidence().proof,
          result.verdict.evidence().error_bound};
}

const Method& method_for(Command command, const Options& options) {
  return require_method(command == Command::root ? Family::root : Family::minimum, options.method);
}

Result solve(Command command, const Callable& f, const Options& options) {
  const Method& method = method_for(command, options);
  SolveOptions settings;
  settings.goal = goal_of(command);
  settings.derivatives = method.derivatives > 0 ? Derivatives::central : Derivatives::none;
  NumericOptions(request_for(command, options), {}).apply(settings, {}, false);
  check_scalar_options(method, settings);
  CallableFunction function(f);
  return published(solve_scalar(function, method, settings, nullptr, Labels::without),
                   settings.goal, method);
}

Result solve(Command command, std::string_view formula, const Options& options) {
  method_for(command, options);  // refuses a method of several variables
  Request request = request_for(command, options);
  request.formula = formula;
  request.add(Key::vars, read_formula(formula, {.most_variables = 1,
                                                .equation_allowed = command == Command::root})
                             .variables[0]);
  Job job(std::move(request));
  return published(std::get<ScalarResult>(job.run(nullptr, Labels::without)), job.options().goal,
                   *job.method());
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
