#include "job/rescue.hpp"

#include <algorithm>

#include "problem/enclosures.hpp"
#include "prove/proof.hpp"
#include "verify/scalar.hpp"

namespace nadir {
namespace {

/// The boxes of a search, times the cost of the formula: about a tenth of a second's worth.
constexpr double bounded_effort = 2e5;
constexpr double endless_effort = 1e4;
/// A proof checks its budget only between boxes, so it needs this many evaluations to spare.
constexpr std::int64_t spare_evaluations = 1000;
/// With no interval, a solution is sought within this many scales of the start.
constexpr double window_scales = 10;
constexpr std::size_t most_candidates = 8;

class Rescue {
 public:
  Rescue(ScalarResult& result, Function& formula, const SolveOptions& options, Observer* observer)
      : result_(result),
        formula_(formula),
        options_(options),
        observer_(observer),
        meter_(formula, options),
        run_(meter_, options, nullptr) {
    run_.takes_hints = true;
  }

  void find_root(const Interval& domain) {
    // A search of the whole line may spend its budget on poles far away.
    if (!is_bounded(options_.domain)) {
      const Range near = window(true, true);
      const std::optional<ProofResult> proof = search(Claim::any_root, {near.lo, near.hi});
      if (proof && try_each(proof->results, "; an interval search found it")) return;
    }
    const std::optional<ProofResult> proof = search(Claim::any_root, domain);
    if (!proof || try_each(proof->results, "; an interval search found it")) return;
    const bool is_explained =
        status() == Status::pole || status() == Status::jump || status() == Status::not_finite;
    if (!proof->results.empty() || !proof->complete || is_explained) return;
    result_.detail.clear();
    result_.verdict = {Status::no_root,
                       std::isfinite(options_.domain.lo) || std::isfinite(options_.domain.hi)
                           ? "proved: there is no root in this interval; change --in"
                           : "proved: there is no real root; check the formula"};
  }

  void find_lowest(const Interval& domain) {
    if (status() == Status::unbounded) return;
    const std::optional<ProofResult> proof = search(Claim::optimum, domain);
    if (proof && proof->complete)
      try_each(proof->results, "; an interval search proved it the global {minimum}");
  }

  /// A dip too narrow for the steps of a walk, on the side of the start that the walk went to.
  void find_narrow_dip() {
    const double start = run_.start();
    const bool both_sides = options_.from.empty() || strictly_inside(window(true, true), result_.x);
    const Range near = window(both_sides || result_.x < start, both_sides || result_.x > start);
    std::optional<ProofResult> proof = search(Claim::stationary_points, {near.lo, near.hi});
    if (!proof) return;
    std::vector<ProvedPoint>& points = proof->results;
    std::erase_if(points, [&](const ProvedPoint& point) {
      return point.point != as_seen_by_user(PointKind::minimum, options_.goal);
    });
    for (const SingularPoint& point : proof->singular) {
      if (point.kind == Singularity::kink)
        points.push_back(
            {point.x, not_a_number, point.interval, Proof::none, PointKind::undetermined});
    }
    std::ranges::sort(points, {},
                      [start](const ProvedPoint& point) { return std::abs(point.x - start); });
    try_each(points, status() == Status::unbounded
                         ? "; it is only local, since f {falls} without bound elsewhere"
                         : "; an interval search found it");
  }

 private:
  [[nodiscard]] Status status() const { return result_.verdict.status(); }

  [[nodiscard]] Range window(bool to_the_left, bool to_the_right) const {
    const double start = run_.start();
    const double reach = window_scales * std::max(1.0, std::abs(start));
    return {confine(to_the_left ? start - reach : start, options_.domain),
            confine(to_the_right ? start + reach : start, options_.domain)};
  }

  std::optional<ProofResult> search(Claim claim, const Interval& domain) {
    const Enclosers& f = *formula_.enclosers();
    const bool is_narrow =
        claim == Claim::any_root ? domain.is_bounded() : is_bounded(options_.domain);
    const double effort = is_narrow ? bounded_effort : endless_effort;
    Budget budget = options_.budget;
    budget.iterations = static_cast<std::int64_t>(std::clamp(effort / f.wide.cost(), 100.0, 2e4));
    if (budget.evaluations &&
        (*budget.evaluations -= result_.evaluations.f + spare_evaluations) <= 0)
      return std::nullopt;
    const auto end = [](const Interval& one) {
      return one.is_bounded() ? one : hull(one, one.sign() * largest);
    };
    const Goal goal = claim == Claim::stationary_points ? Goal::minimum : options_.goal;
    ProofResult proof = prove(f, {.claim = claim,
                                  .goal = goal,
                                  .from = end(domain.lower()),
                                  .to = end(domain.upper()),
                                  .budget = budget,
                                  .is_unasked = true});
    result_.evaluations += proof.evaluations;
    return proof;
  }

  bool try_each(const std::vector<ProvedPoint>& points, const char* remark) {
    for (const ProvedPoint& point :
         std::span(points).first(std::min(points.size(), most_candidates))) {
      const Ending ending = verify(run_, {confine(point.x, options_.domain)});
      result_.evaluations += std::exchange(meter_.counts, {});
      if (!ending.verdict.ok()) continue;
      result_.take(ending, run_);
      result_.detail = Verdict(Status::stalled, remark).message({options_.goal});
      result_.keep_value_finite();
      ++result_.iterations;
      if (observer_ != nullptr)
        observer_->on(ScalarRow{result_.iterations,
                                result_.x,
                                result_.fx,
                                {},
                                result_.interval,
                                "proof",
                                result_.evaluations});
      return true;
    }
    return false;
  }

  ScalarResult& result_;
  Function& formula_;
  const SolveOptions& options_;
  Observer* observer_;
  Meter meter_;
  Run run_;
};

}  // namespace

void rescue(ScalarResult& result, Function& formula, const SolveOptions& options,
            const Interval& domain, Observer* observer) {
  const Status status = result.verdict.status();
  if (status == Status::limit || status == Status::interrupted) return;
  try {
    Rescue attempt(result, formula, options, observer);
    if (options.goal == Goal::root) return attempt.find_root(domain);
    is_bounded(options.domain) ? attempt.find_lowest(domain) : attempt.find_narrow_dip();
  } catch (const Stop& stop) {
    result.verdict = stop.verdict;
  }
}

}  // namespace nadir
