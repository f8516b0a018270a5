// Runs a prepared job, and calls on the proofs where a local search would mislead.
#include <algorithm>

#include "job/job.hpp"
#include "job/rescue.hpp"
#include "problem/enclosures.hpp"
#include "verify/accept.hpp"

namespace nadir {

Function& Job::function() {
  if (formula_) return *formula_;
  if (problem_.black_box != nullptr) return *problem_.black_box;
  external_->begin_run(options_.budget.seconds);
  return *external_;
}

Outcome Job::run(Observer* observer, Labels labels) {
  switch (task_) {
    case Task::descent: return descend(function(), *method_, options_, observer);
    case Task::line: return search_line(function(), *method_, options_, observer);
    case Task::check: return check_point(function(), options_);
    case Task::eval: return evaluate(observer);
    case Task::proof: {
      const Claim claim = problem_.command == Command::stationary ? Claim::stationary_points
                          : options_.goal == Goal::root           ? Claim::all_roots
                                                                  : Claim::optimum;
      return run_proof(claim, options_.budget, observer);
    }
    case Task::scalar: break;
  }
  options_.proof_follows =
      method_->is_auto() && formula_ && options_.derivatives != Derivatives::none;
  ScalarResult result = solve_scalar(function(), *method_, options_, observer, labels);
  if (!result.verdict.ok() && options_.proof_follows) {
    const auto [from, to] = enclose_ends(problem_, options_.domain, parameters_);
    rescue(result, *formula_, options_, hull(from, to), observer);
  }
  return result;
}

ProofResult Job::run_proof(Claim claim, const Budget& budget, Observer* observer) {
  const auto [from, to] = enclose_ends(problem_, options_.domain, parameters_);
  return prove(*formula_->enclosers(), {claim, options_.goal, from, to, budget}, observer);
}

EvalOutcome Job::evaluate(Observer* observer) {
  EvalOutcome outcome;
  outcome.verdict = accept("");
  const auto take = [&](const Vector& x) {
    Inspection point = inspect(function(), options_, x);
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

}  // namespace nadir
