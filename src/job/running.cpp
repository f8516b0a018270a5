// Runs a prepared job, and calls on the proofs where a local search would mislead.
#include <algorithm>

#include "job/job.hpp"
#include "problem/enclosures.hpp"
#include "verify/accept.hpp"

namespace nadir {
namespace {

/// Values that agree this well are a tie, of which a user need not hear.
constexpr double tied_values = 1e-9;

}  // namespace

Function& Job::function() {
  if (formula_) return *formula_;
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
      const Claim claim = request_.command == Command::stationary ? Claim::stationary_points
                          : options_.goal == Goal::root           ? Claim::all_roots
                                                                  : Claim::optimum;
      return run_proof(claim, options_.budget, observer);
    }
    case Task::scalar: break;
  }
  options_.proof_follows =
      method_->is_auto() && formula_ && options_.derivatives != Derivatives::none;
  ScalarResult result = solve_scalar(function(), *method_, options_, observer, labels);
  if (!result.verdict.ok() && options_.proof_follows) rescue(result, observer);
  return result;
}

ProofResult Job::run_proof(Claim claim, const Budget& budget, Observer* observer) {
  const auto [from, to] = numbers_.domain_enclosure(parameters_);
  return prove(formula_->enclosers()->wide, {claim, options_.goal, from, to, budget}, observer);
}

/// Where trying points has found nothing, the formula itself may show an answer, or that there is
/// none.
void Job::rescue(ScalarResult& result, Observer* observer) {
  const Status status = result.verdict.status();
  const bool root = options_.goal == Goal::root;
  const bool singular = status == Status::pole || status == Status::jump;
  const bool lost = status == Status::no_bracket || status == Status::flat ||
                    status == Status::not_finite || status == Status::stalled;
  if (!(singular || lost) || (!root && !is_bounded(options_.domain))) return;
  const double effort = is_bounded(options_.domain) ? 2e5 : 1e4;
  Budget budget{static_cast<std::int64_t>(
                    std::clamp(effort / formula_->enclosers()->wide.cost(), 100.0, 2e4)),
                options_.budget.evaluations, options_.budget.seconds};
  if (budget.evaluations) {
    // A proof checks its budget only between boxes, so it needs room to spare.
    *budget.evaluations -= result.evaluations.f + 1000;
    if (*budget.evaluations <= 0) return;
  }
  const ProofResult proof = run_proof(root ? Claim::any_root : Claim::optimum, budget, nullptr);
  result.evaluations += proof.evaluations;
  const auto found = std::min_element(
      proof.results.begin(), proof.results.end(), [](const ProvedPoint& a, const ProvedPoint& b) {
        return a.proof != Proof::possible && b.proof == Proof::possible;
      });
  if (found == proof.results.end()) {
    if (root && proof.complete && !singular && status != Status::not_finite) {
      result.detail.clear();
      result.verdict = {Status::no_root,
                        request_.has(Key::in)
                            ? "proved: there is no root in this interval; change --in"
                            : "proved: there is no real root; check the formula"};
    }
    return;
  }
  const bool usable = root ? found->proof != Proof::possible || proof.complete
                           : proof.complete && !found->is_stretch;
  if (!usable) return;
  result.verdict = as_local_answer(*found, options_);
  result.detail.clear();
  result.x = found->x;
  result.fx = found->fx;
  result.interval = found->interval;
  result.point = found->point;
  ++result.iterations;
  if (observer != nullptr) {
    observer->on(ScalarRow{
        result.iterations, result.x, result.fx, {}, result.interval, "proof", result.evaluations});
  }
}

std::optional<Point> Job::better_point(const Outcome& outcome) {
  const auto* local = std::get_if<ScalarResult>(&outcome);
  if (local == nullptr || !local->verdict.ok() || !options_.proof_follows ||
      options_.goal == Goal::root || !request_.has(Key::in)) {
    return std::nullopt;
  }
  // Counting boxes rather than time keeps the warning the same from run to run.
  const auto boxes =
      static_cast<std::int64_t>(std::clamp(1500 / formula_->enclosers()->wide.cost(), 4.0, 120.0));
  const ProofResult brief = run_proof(Claim::optimum, {boxes, {}, {}}, nullptr);
  const double x = brief.best_x;
  if (!std::isfinite(x) || !contains(options_.domain, x)) return std::nullopt;
  std::int64_t uncounted = 0;
  const Enclosures f(*formula_->enclosers(), orientation(options_.goal), uncounted);
  const WorkingPrecision precision(WorkingPrecision::medium);
  const Enclosure there = f.over(Interval(x), 0);
  // The local answer may be some way from its own minimum, and is given a margin for that.
  const Interval here = f.over(Interval(local->x), 0).value() - tied_values * std::abs(local->fx);
  const double near =
      std::max({4 * options_.tolerance.at(x), 2 * local->verdict.evidence().error_bound.value_or(0),
                1e-7 * std::abs(x), local->interval ? width(*local->interval) : 0});
  const bool better = there.is_defined() && there.value() < here && std::abs(x - local->x) > near;
  return better ? std::optional(Point{x, orientation(options_.goal) * there.value().nearest()})
                : std::nullopt;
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
    const auto last = static_cast<long double>(std::max<std::int64_t>(point_count_ - 1, 1));
    for (std::int64_t i = 0; i < point_count_; ++i) {
      // Extra precision lands on 0.3 rather than beside it.
      const auto k = static_cast<long double>(i);
      take({confine(static_cast<double>((range.lo * (last - k) + range.hi * k) / last), range)});
    }
  }
  return outcome;
}

}  // namespace nadir
