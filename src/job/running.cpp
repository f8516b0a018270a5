// Runs a prepared job, and calls on the proofs where a local search would mislead.
#include <algorithm>

#include "job/digits.hpp"
#include "job/job.hpp"
#include "job/rescue.hpp"
#include "problem/enclosures.hpp"
#include "solve/constrained/constrained.hpp"
#include "solve/fit/fit.hpp"
#include "verify/accept.hpp"

namespace nadir {

Function& Job::function() {
  if (formula_) return *formula_;
  if (problem_.black_box != nullptr) return *problem_.black_box;
  external_->begin_run(options_.budget.seconds);
  return *external_;
}

Outcome Job::run(Observer* observer, Labels labels) {
  if (problem_.finds_solution && labels == Labels::with &&
      (task_ == Task::scalar || task_ == Task::descent))
    find_solution();
  return run_once(observer, labels);
}

/// The run is made once unseen, and `auto` goes on from where it ended. A command is too slow for
/// that second part, and remembers the values of the first.
void Job::find_solution() {
  constexpr int more_digits = 10;
  const SolveOptions asked = options_;
  const Method* method = method_;
  options_.solution.clear();
  options_.digits.reset();
  found_solution_.reset();
  Vector x = answer_of(run_once(nullptr, Labels::without));
  bool is_found = all_finite(x);
  if (problem_.formula && is_found) {
    options_ = {};
    options_.goal = asked.goal;
    options_.domain = asked.domain;
    options_.bounds = asked.bounds;
    options_.from = x;
    if (asked.digits) options_.digits = *asked.digits + more_digits;
    method_ = &default_method(method->family);
    const Outcome refined = run_once(nullptr, Labels::without);
    is_found = summary_of(refined).verdict.ok();
    x = answer_of(refined);
    if (const auto* scalar = std::get_if<ScalarResult>(&refined)) found_solution_ = scalar->precise;
  }
  method_ = method;
  options_ = asked;
  options_.solution = is_found ? x : Vector();
}

Outcome Job::run_once(Observer* observer, Labels labels) {
  switch (task_) {
    case Task::descent: return run_descent(observer);
    case Task::line: return search_line(function(), *method_, options_, observer);
    case Task::check:
      return has_constraints() ? check_under(relations(), function(), options_)
                               : check_point(function(), options_);
    case Task::eval: return evaluate(observer);
    case Task::proof: {
      const Claim claim = problem_.command == Command::stationary ? Claim::stationary_points
                          : options_.goal == Goal::root           ? Claim::all_roots
                                                                  : Claim::optimum;
      if (is_over_a_box()) return run_box_proof(claim, options_.budget, observer);
      return run_proof(claim, options_.budget, observer);
    }
    case Task::scalar: break;
  }
  return options_.digits ? run_precisely(observer) : run_scalar(observer, labels);
}

DescentResult Job::run_descent(Observer* observer) {
  if (fit_) return solve_fit(fit_->problem(), *method_, options_, variables_, observer);
  if (is_system_) return solve_system(relations(), *method_, options_, observer);
  if (has_constraints())
    return solve_constrained(function(), relations(), *method_, options_, observer);
  return descend(function(), *method_, options_, observer);
}

ScalarResult Job::run_precisely(Observer* observer) {
  const WorkingPrecision precision(bits_needed(*method_, options_));
  OptionsOf<Big> precise = options_as_typed(problem_, options_, parameters_);
  if (found_solution_ && !precise.solution.empty()) precise.solution = {found_solution_->x};
  Evaluations in_doubles;
  if (method_->is_auto()) {
    const WorkingPrecision usual(WorkingPrecision::low);
    const std::optional<std::int64_t> steps = std::exchange(options_.steps, std::nullopt);
    ScalarResult first = run_scalar(nullptr, Labels::without);
    options_.steps = steps;
    if (!first.verdict.ok()) return first;
    precise.from = {first.x};
    in_doubles = first.evaluations;
  }
  ScalarResult result =
      solve_precisely(*formula_, *method_, options_, std::move(precise), observer);
  result.evaluations += in_doubles;
  return result;
}

ScalarResult Job::run_scalar(Observer* observer, Labels labels) {
  options_.proof_follows = method_->is_auto() && formula_ &&
                           options_.derivatives != Derivatives::none &&
                           formula_->enclosers() != nullptr && !formula_->enclosers()->is_costly();
  ScalarResult result = solve_scalar(function(), *method_, options_, observer, labels);
  if (!result.verdict.is_done() && options_.proof_follows) {
    const auto [from, to] = enclose_ends(problem_, options_.domain, parameters_);
    rescue(result, *formula_, options_, hull(from, to), observer);
  }
  return result;
}

ProofResult Job::run_proof(Claim claim, const Budget& budget, Observer* observer) {
  const auto [from, to] = enclose_ends(problem_, options_.domain, parameters_);
  return prove(*formula_->enclosers(), {claim, options_.goal, from, to, budget}, observer);
}

BoxProofResult Job::run_box_proof(Claim claim, const Budget& budget, Observer* observer) {
  auto [lower, upper] = placement_.value().enclose_ends(problem_, options_, parameters_);
  return prove_over_box({claim, options_.goal, formula_.get(), relations(), std::move(lower),
                         std::move(upper), budget},
                        observer);
}

EvalOutcome Job::evaluate(Observer* observer) {
  EvalOutcome outcome;
  outcome.verdict = accept("");
  std::int64_t taken = 0;
  const auto take = [&](const Vector& x) {
    Inspection point = inspect(function(), options_, x);
    if (options_.digits) {
      point.precise_fx =
          precise_value(problem_, options_, parameters_, *formula_->enclosers(), taken++);
      point.fx = point.precise_fx ? as_double(*point.precise_fx) : not_a_number;
    }
    outcome.fx = point.fx;
    outcome.undefined += std::isnan(point.fx) ? 1 : 0;
    observer != nullptr ? observer->on(point) : outcome.points.push_back(std::move(point));
  };
  if (variables_.size() > 1) {
    take(options_.from);
  } else if (!options_.from.empty()) {
    for (const double x : options_.from) take({x});
  } else {
    const Range range = options_.domain;
    const auto last = static_cast<long double>(std::max<std::int64_t>(problem_.points - 1, 1));
    for (std::int64_t i = 0; i < problem_.points; ++i) {
      // Extra precision lands on 0.3 rather than beside it.
      const auto k = static_cast<long double>(i);
      take({confine(static_cast<double>((range.lo * (last - k) + range.hi * k) / last), range)});
    }
  }
  return outcome;
}

Vector answer_of(const Outcome& outcome) {
  if (const auto* scalar = std::get_if<ScalarResult>(&outcome)) return {scalar->x};
  if (const auto* line = std::get_if<LineResult>(&outcome)) return {line->step};
  return std::get<DescentResult>(outcome).x;
}

}  // namespace nadir
