#include "solve/system/reduction.hpp"

#include "verify/system.hpp"

namespace nadir {
namespace {

/// After a step this short beside the scales, Newton's next has all digits.
constexpr double settled_step = 1e-10;
/// After a refusal, a step must be this many times shorter before the next proposal.
constexpr double proposal_ratio = 16;
/// A run is given up after this many steps that bring the residuals to no new low.
constexpr int most_fruitless_steps = 200;
constexpr double farthest_out = 1e100;

Matrix balanced(Matrix a, Vector& rows, Vector& columns, bool balances_rows) {
  rows = balances_rows ? row_balance(a) : Vector(a.rows, 1.0);
  a.scale_rows(rows);
  columns = row_balance(a.transposed());
  a.scale_columns(columns);
  return a;
}

}  // namespace

NewtonSolver::NewtonSolver(Matrix jacobian, bool balances_rows)
    : factors_(balanced(std::move(jacobian), rows_, columns_, balances_rows)) {}

Vector NewtonSolver::step(const Vector& values) const {
  return scaled(-1, products(factors_.solve(products(values, rows_)), columns_));
}

ResidualRun::ResidualRun(Residuals& function, const SolveOptions& run_options, Observer* observer,
                         Verifier verifier, Shown shown, bool is_auto)
    : options(run_options),
      runs_auto(is_auto),
      meter(function, options),
      field(meter, options),
      residuals(function, field, options),
      trail(meter, options, observer),
      here{options.from, {not_a_number}},
      best(here),
      verifier_(std::move(verifier)),
      shown_(shown) {}

void ResidualRun::move_to(Stride stride) {
  here = std::move(stride.to);
  if (here.size() <= best.size()) best = here;
  const double size = length(here.values);
  trail.add({here.x, shown_ == Shown::length ? size : square(size), not_a_number, stride.step,
             stride.kind});
}

DescentEnding ResidualRun::propose() {
  DescentEnding ending = verifier_(*this);
  if (ending.verdict.ok() && ending.x && *ending.x != here.x)
    move_to({residuals.at(*ending.x), std::nullopt, "precise"});
  return ending;
}

Verdict ResidualRun::follow(const StrideRule& rule, const Vector& x, std::string_view kind,
                            std::int64_t patience) {
  move_to({residuals.at(x), std::nullopt, kind});
  if (std::isinf(here.size()))
    return {Status::not_finite, "a residual has no finite value at the start; change <--from>"};
  double short_step = infinity;
  double lowest = here.size();
  for (int fruitless = 0; patience-- > 0 && fruitless < most_fruitless_steps; ++fruitless) {
    const double size = largest_component(here.values);
    if (size == 0 || size <= options.ftol) return propose().verdict;
    trail.check_budget(!runs_auto);
    std::optional<Stride> stride = rule(residuals, here);
    if (!stride || stride->to.x == here.x) return propose().verdict;
    const double step = size_in(field.scales(here.x), moved(stride->to.x, -1, here.x));
    move_to(std::move(*stride));
    if (std::isinf(here.size()))
      return {Status::not_finite,
              "the step went where a residual has no finite value; try <--line-search> "
              "backtracking{or_auto}"};
    if (largest_component(here.x) > farthest_out * std::max(1.0, largest_component(x)))
      return {Status::diverged, "the steps have run away; start elsewhere{or_auto}"};
    if (here.size() < std::exchange(lowest, std::min(lowest, here.size()))) fruitless = 0;
    if (step < short_step && !options.is_stepping() &&
        trail.has_settled(field.scales(here.x), settled_step)) {
      const DescentEnding ending = propose();
      if (ending.verdict.ok() || ending.is_final || step <= eps) return ending.verdict;
      short_step = step / proposal_ratio;
    }
  }
  return propose().verdict;
}

DescentResult ResidualRun::result_of(const std::function<Verdict(ResidualRun&)>& solver) {
  DescentResult result;
  try {
    const Deadline::Stoppable stoppable;
    result.verdict = solver(*this);
  } catch (const Stop& stop) {
    result.verdict = stop.verdict;
  }
  const Iterate& answer = result.verdict.is_done() ? here : best;
  result.x = answer.x;
  result.residuals = answer.values;
  result.fx = length(answer.values);
  result.take_cost(trail, meter);
  if (runs_auto && !result.verdict.is_done()) result.convergence.reset();
  return result;
}

DescentResult solve_system(const Relations& equations, const Method& method,
                           const SolveOptions& options, Observer* observer) {
  Excesses excesses(equations);
  const auto verify = [&](ResidualRun& at) {
    return verify_solution(equations, at.residuals, at.here, at.runs_auto);
  };
  ResidualRun run(excesses, options, observer, verify, ResidualRun::Shown::length,
                  method.is_auto());
  run.equations = &equations;
  DescentResult result = run.result_of(std::get<ResidualSolver>(method.solver));
  result.residuals.resize(equations.size(), not_a_number);
  return result;
}

}  // namespace nadir
