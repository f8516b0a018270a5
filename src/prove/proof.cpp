#include "prove/proof.hpp"

#include <algorithm>

#include <cassert>

#include "probe/trend.hpp"
#include "prove/entries.hpp"
#include "prove/summary.hpp"

namespace nadir {
namespace {

/// Joins open boxes into a few regions, across the smallest gaps.
std::vector<Range> regions_of(std::vector<Range> boxes) {
  constexpr std::size_t most_regions = 20;
  std::sort(boxes.begin(), boxes.end(), [](Range a, Range b) { return a.lo < b.lo; });
  std::vector<double> gaps;
  for (std::size_t i = 1; i < boxes.size(); ++i) gaps.push_back(boxes[i].lo - boxes[i - 1].hi);
  std::sort(gaps.begin(), gaps.end(), std::greater());
  const double bridged = gaps.size() < most_regions ? 0 : std::max(0.0, gaps[most_regions - 1]);
  std::vector<Range> regions;
  for (const Range box : boxes) {
    if (regions.empty() || box.lo - regions.back().hi > bridged) regions.push_back(box);
    regions.back().hi = std::max(regions.back().hi, box.hi);
  }
  return regions;
}

/// The side (-1 or 1) on which the domain has no end and f falls without bound, or 0.
int falling_end(const IntervalSearch& search) {
  for (const int side : {-1, 1}) {
    if (!(side < 0 ? search.task.from : search.task.to).is_bounded() &&
        trend_at_infinity(search.f.view(), side).kind == Trend::Kind::falls)
      return side;
  }
  return 0;
}

Verdict verdict_on_open(const IntervalSearch& search, const ProofResult& result) {
  if (search.cut_short) return *search.cut_short;
  assert(!result.open.empty());
  const bool endless =
      std::any_of(result.open.begin(), result.open.end(), [](Range r) { return !is_bounded(r); });
  const auto holds_the_best = [&](Range r) {
    return !is_bounded(r) && contains(r, search.cover.ceiling_x());
  };
  if (const int side = search.cover.ceiling_x() < 0 ? -1 : 1;
      endless &&
      (std::abs(search.cover.ceiling_x()) >= std::sqrt(largest) ||
       std::ranges::any_of(result.open, holds_the_best)) &&
      trend_at_infinity(search.f.view(), side).kind == Trend::Kind::settles)
    return {Status::flat,
            "f only tends to its {lowest} value, as x goes to {0}; give <--in> finite ends",
            {side * infinity}};
  if (endless)
    return {Status::incomplete, "nothing could be proved about f far out; give <--in> finite ends"};
  return {Status::incomplete,
          "f is too flat or too wild near {0:g} for a proof, even in high precision; keep <--in> "
          "away from there",
          {halfway(result.open.front().lo, result.open.front().hi)}};
}

}  // namespace

std::string_view name_of(Singularity kind) {
  switch (kind) {
    case Singularity::pole: return "pole";
    case Singularity::jump: return "jump";
    case Singularity::kink: return "kink";
    case Singularity::undefined: break;
  }
  return "undefined";
}

double ProvedPoint::error_bound() const {
  return farthest_from_zero((FastInterval(interval) - x).outward());
}

ProofResult prove(const Enclosers& f, const ProofTask& task, Observer* observer) {
  const WorkingPrecision precision(WorkingPrecision::low);
  Examiner examiner(f, orientation(task.goal));
  IntervalSearch search(examiner, task, observer);
  ProofResult result;
  try {
    const Deadline::Stoppable stoppable;
    if (const int side = search.cover.is_for_optimum ? falling_end(search) : 0; side != 0) {
      result.verdict = {Status::unbounded,
                        "f {falls} without end as x goes to {0}; give <--in> finite ends",
                        {side * infinity}};
      result.open = {search.cover.domain.outward()};
      return result;
    }
    search.run();
    search.cover.finish();
    search.cover.is_for_optimum ? list_optima(search, result) : list_zeros(search, result);
  } catch (const Stop&) {
    // Roots are listed in rising order, and those so far stand.
    if (search.cover.is_for_optimum) result = {};
    Range rest = search.cover.domain.outward();
    if (!result.results.empty()) rest.lo = result.results.back().interval.hi;
    search.open.push_back(rest);
    search.cut_short = out_of_time();
  }
  result.open = regions_of(search.open);
  result.iterations = search.boxes;
  result.best_x = search.cover.ceiling_x();
  result.evaluations = examiner.counts;
  if (observer != nullptr) {
    ProofRow last{search.boxes, std::ssize(search.open), std::ssize(result.results), 0,
                  result.bound};
    for (const Range box : search.open) last.open_width += width(box);
    observer->on(last);
  }
  if (result.verdict.status() == Status::unbounded || result.verdict.status() == Status::jump)
    return result;
  if (result.open.empty()) result.completeness = search.cover.completeness();
  if (!result.completeness) {
    result.verdict = verdict_on_open(search, result);
  } else if (search.cover.is_for_optimum && result.results.empty()) {
    result.verdict = {Status::not_finite, "f has no finite value in this interval; change <--in>"};
  } else {
    ProofTally tally{.singular = result.singular.size()};
    for (const ProvedPoint& point : result.results) {
      tally.add(point.certificate, point.error_bound());
      tally.stretches += point.is_stretch ? 1 : 0;
      tally.holes += point.is_hole ? 1 : 0;
    }
    tally.conclude(result, *result.completeness, task.claim, "root");
  }
  return result;
}

}  // namespace nadir
