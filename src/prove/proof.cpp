#include "prove/proof.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "prove/entries.hpp"
#include "verify/accept.hpp"
#include "verify/trend.hpp"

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

std::string summary_of(const ProofResult& result, Claim claim) {
  const auto possible = static_cast<std::size_t>(
      std::count_if(result.results.begin(), result.results.end(),
                    [](const ProvedPoint& point) { return point.proof == Proof::possible; }));
  const std::size_t count = result.results.size();
  std::string text;
  if (claim == Claim::optimum) {
    if (count > 1)
      text = fmt::format(", taken at {} points{}", count,
                         possible > 0 ? " whose values cannot be told apart" : "");
    if (std::ranges::any_of(result.results, &ProvedPoint::is_hole))
      text += ", at a hole: f is undefined there, and this is its limit";
  } else {
    const char* noun = claim == Claim::stationary_points ? "stationary point" : "root";
    text =
        count == 0 ? fmt::format("there is no {}", noun) : counted(count, noun) + ", and no other";
    const auto stretches = static_cast<std::size_t>(
        std::count_if(result.results.begin(), result.results.end(),
                      [](const ProvedPoint& point) { return point.is_stretch; }));
    if (stretches > 0)
      text += fmt::format(" (counting {} as one each)", counted(stretches, "level range"));
    if (possible > 0) text += fmt::format("; {} cannot be told from a near miss", possible);
  }
  if (!result.singular.empty())
    text += ", apart from " + counted(result.singular.size(), "singular point");
  return text;
}

/// That of the weakest entry, with the widest bound.
Evidence evidence_for(const ProofResult& result) {
  if (result.results.empty()) return {};
  Evidence evidence{Proof::unique, 0.0};
  for (const ProvedPoint& point : result.results) {
    if (point.proof == Proof::possible || evidence.proof == Proof::unique)
      evidence.proof = point.proof;
    evidence.error_bound = std::max(evidence.error_bound.value_or(0), point.error_bound());
  }
  return evidence;
}

/// The side (-1 or 1) on which the domain has no end and f falls without bound, or 0.
int falling_end(const BoxSearch& search) {
  for (const int side : {-1, 1}) {
    if (!(side < 0 ? search.task.from : search.task.to).is_bounded() &&
        trend_at_infinity(search.f.view(), side).kind == Trend::Kind::falls)
      return side;
  }
  return 0;
}

Verdict verdict_on_open(const BoxSearch& search, const ProofResult& result) {
  if (search.cut_short) return *search.cut_short;
  const bool endless =
      std::any_of(result.open.begin(), result.open.end(), [](Range r) { return !is_bounded(r); });
  if (const int side = search.ceiling_x < 0 ? -1 : 1;
      endless && std::abs(search.ceiling_x) >= std::sqrt(largest) &&
      trend_at_infinity(search.f.view(), side).kind == Trend::Kind::settles)
    return {Status::flat,
            "f only tends to its {lowest} value, as x goes to {0}; give --in finite ends",
            {side * infinity}};
  if (endless)
    return {Status::incomplete, "nothing could be proved about f far out; give --in finite ends"};
  return {Status::incomplete,
          "f is too flat or too wild near {0:g} for a proof, even in high precision; keep --in "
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
  BoxExaminer examiner(f, orientation(task.goal));
  BoxSearch search(examiner, task, observer);
  ProofResult result;
  if (const int side = search.is_for_optimum() ? falling_end(search) : 0; side != 0) {
    result.verdict = {Status::unbounded,
                      "f {falls} without end as x goes to {0}; give --in finite ends",
                      {side * infinity}};
    result.open = {search.domain.outward()};
    return result;
  }
  search.run();
  search.is_for_optimum() ? list_optima(search, result) : list_zeros(search, result);
  result.open = regions_of(search.open);
  result.iterations = search.boxes;
  result.best_x = search.ceiling_x;
  result.evaluations = examiner.counts;
  if (observer != nullptr) {
    ProofRow last{search.boxes, std::ssize(search.open), std::ssize(result.results), 0,
                  result.bound};
    for (const Range box : search.open) last.open_width += width(box);
    observer->on(last);
  }
  if (result.verdict.status() == Status::unbounded || result.verdict.status() == Status::jump)
    return result;
  result.complete = result.open.empty();
  if (!result.complete) {
    result.verdict = verdict_on_open(search, result);
  } else if (search.is_for_optimum() && result.results.empty()) {
    result.verdict = {Status::not_finite, "f has no finite value in this interval; change --in"};
  } else {
    result.verdict =
        accept(search.is_for_optimum() ? "proved: the global {minimum}" : "proved: ", {},
               evidence_for(result));
    result.detail = summary_of(result, task.claim);
  }
  return result;
}

}  // namespace nadir
