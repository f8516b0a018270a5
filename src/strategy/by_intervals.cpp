#include "strategy/by_intervals.hpp"

#include <algorithm>

#include "problem/enclosures.hpp"
#include "prove/proof.hpp"
#include "verify/judge.hpp"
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

constexpr Remark interval_remark{"; an interval search found it"};

Range window(const Run& run, bool to_the_left, bool to_the_right) {
  const double start = run.start();
  const double reach = window_scales * std::max(1.0, std::abs(start));
  return {confine(to_the_left ? start - reach : start, run.options.domain),
          confine(to_the_right ? start + reach : start, run.options.domain)};
}

/// Over `part`, or else over the whole domain.
std::optional<ProofResult> search_briefly(Run& run, Claim claim, std::optional<Range> part = {}) {
  const SolveOptions& options = run.options;
  if (!options.proof_follows || !run.meter.is_transparent()) return std::nullopt;
  const Interval domain = part ? Interval(part->lo, part->hi) : options.typed_domain();
  const Enclosers& f = *run.meter.as_typed().enclosers();
  const bool is_narrow =
      claim == Claim::any_root ? domain.is_bounded() : is_bounded(options.domain);
  const double effort = is_narrow ? bounded_effort : endless_effort;
  Budget budget = options.budget;
  budget.iterations = static_cast<std::int64_t>(std::clamp(effort / f.wide.cost(), 100.0, 2e4));
  if (budget.evaluations && (*budget.evaluations -= run.meter.counts.f + spare_evaluations) <= 0)
    return std::nullopt;
  const auto end = [](const Interval& one) {
    return one.is_bounded() ? one : hull(one, one.sign() * largest);
  };
  ProofResult proof =
      prove(f, {.claim = claim,
                .goal = claim == Claim::stationary_points ? Goal::minimum : options.goal,
                .from = end(domain.lower()),
                .to = end(domain.upper()),
                .budget = budget,
                .is_unasked = true});
  run.meter.counts += proof.evaluations;
  return proof;
}

std::optional<Ending> first_verified(Run& run, std::span<const ProvedPoint> points, Remark remark) {
  for (const ProvedPoint& point : points.first(std::min(points.size(), most_candidates))) {
    run.leave_precise();
    Ending ending = verify(run, {confine(point.x, run.options.domain)});
    if (!ending.verdict.ok()) continue;
    ending.remark = remark;
    run.keeps_iterates = false;  // they did not lead here, and so show no rate
    run.f.value(ending.x);
    run.record(steps::proof, ending.x, ending.interval);
    return ending;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Ending> root_near_start(Run& run) {
  if (is_bounded(run.options.domain)) return std::nullopt;
  const auto proof = search_briefly(run, Claim::any_root, window(run, true, true));
  return proof ? first_verified(run, proof->results, interval_remark) : std::nullopt;
}

std::optional<Ending> root_anywhere(Run& run, const Ending& failure) {
  const auto proof = search_briefly(run, Claim::any_root);
  if (!proof) return std::nullopt;
  if (!proof->results.empty()) return first_verified(run, proof->results, interval_remark);
  const Status status = failure.verdict.status();
  if (!proof->complete() || status == Status::pole || status == Status::jump ||
      status == Status::not_finite)
    return std::nullopt;
  const Range domain = run.options.domain;
  Ending ending = failure;
  const bool has_an_end = std::isfinite(domain.lo) || std::isfinite(domain.hi);
  ending.verdict =
      judge({.reason = has_an_end ? Refusal::no_root_in_interval : Refusal::no_real_root,
             .completeness = proof->completeness});
  return ending;
}

std::optional<Ending> lowest_point(Run& run, const Ending& failure) {
  if (failure.verdict.status() == Status::unbounded) return std::nullopt;
  const auto proof = search_briefly(run, Claim::optimum);
  if (!proof || !proof->complete()) return std::nullopt;
  return first_verified(run, proof->results,
                        {"; an interval search proved it the global {minimum}"});
}

std::optional<Ending> narrow_dip(Run& run, const Ending& failure) {
  const double start = run.start();
  const bool both_sides =
      run.options.from.empty() || strictly_inside(window(run, true, true), failure.x);
  auto proof =
      search_briefly(run, Claim::stationary_points,
                     window(run, both_sides || failure.x < start, both_sides || failure.x > start));
  if (!proof) return std::nullopt;
  std::vector<ProvedPoint>& points = proof->results;
  std::erase_if(points, [&](const ProvedPoint& point) {
    return point.point != as_seen_by_user(PointKind::minimum, run.options.goal);
  });
  for (const SingularPoint& point : proof->singular) {
    if (point.kind == Singularity::kink)
      points.push_back({point.x, not_a_number, point.interval, {}, PointKind::undetermined});
  }
  const bool is_unbounded = failure.verdict.status() == Status::unbounded;
  if (!run.options.from.empty()) {
    // Those that are worse than the start, or beyond a pole that no remark would tell of.
    std::erase_if(points, [&](const ProvedPoint& point) {
      const auto lies_between = [&](const SingularPoint& one) {
        return one.kind == Singularity::pole && strictly_inside(spanning(start, point.x), one.x);
      };
      return run.meter.sign() * point.fx > run.f.value(start) ||
             (!is_unbounded && std::ranges::any_of(proof->singular, lies_between));
    });
  }
  std::ranges::sort(points, {},
                    [start](const ProvedPoint& point) { return std::abs(point.x - start); });
  return first_verified(run, points, is_unbounded ? only_local_remark : interval_remark);
}

}  // namespace nadir
