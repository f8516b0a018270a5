#include <algorithm>

#include "prove/entries.hpp"
#include "prove/slivers.hpp"

namespace nadir {
namespace {

using Kind = Finding::Kind;

struct Candidate {
  Finding finding;
  Enclosure over;
  enum class Reach { attained, hole, jump } reach = Reach::attained;
};

/// Values over each finding, precise enough to part near ties. Each lowers the ceiling if it can.
std::vector<Candidate> candidates_of(BoxSearch& search) {
  // A sliver beside a level stretch may hold a lower value, so the two are judged apart.
  std::vector<Finding> others;
  std::vector<Candidate> candidates;
  for (const Finding& finding : search.findings) {
    if (finding.kind != Kind::level) {
      others.push_back(finding);
      continue;
    }
    const Interval& where = finding.where;
    candidates.push_back(
        {finding,
         search.f.over(
             where.is_bounded() ? where.middle() : Interval(representative(search, where)), 0)});
    search.offer(candidates.back().over, where);
  }
  merge_touching(others);
  for (const Finding& finding : others) {
    const Interval& where = finding.where;

    candidates.push_back({finding, search.f.closely_over(where, 2)});
    // The values around a hole come as near as one likes to the value that would fill it.
    const Enclosure& over = candidates.back().over;
    search.offer(where.is_point() && !over.is_undefined() ? Enclosure{over.series} : over, where);
    if (const Interval round = simplest_in(where.outward());
        finding.kind == Kind::rough && where.holds(round)) {
      search.offer(search.f.over(round, 0), round);
    }
  }
  std::erase_if(candidates, [&](const Candidate& candidate) {
    return candidate.over.is_undefined() || search.ceiling < candidate.over.value();
  });
  return candidates;
}

/// Joins the candidates that touch: the pieces of a level stretch, and the slivers between them.
void join_neighbours(std::vector<Candidate>& candidates) {
  std::sort(candidates.begin(), candidates.end(), [](const Candidate& a, const Candidate& b) {
    return a.finding.where.lower() < b.finding.where.lower();
  });
  std::vector<Candidate> joined;
  for (const Candidate& next : candidates) {
    if (joined.empty() || joined.back().finding.where < next.finding.where) {
      joined.push_back(next);
      continue;
    }
    Candidate& last = joined.back();
    last.finding = {hull(last.finding.where, next.finding.where), Kind::level};
    last.reach = Candidate::Reach::attained;
    last.over = {Taylor::constant(min(last.over.value(), next.over.value()), 0)};
  }
  candidates = std::move(joined);
}

/// Beside a jump or an edge, the nearest double may be on the wrong side.
double lowest_double(BoxSearch& search, const Interval& where) {
  const double nearest = representative(search, where);
  if (where.is_point()) return nearest;
  double best = nearest;
  Interval least = infinity;
  for (const double x : {nearest, neighbour(nearest, -1), neighbour(nearest, 1)}) {
    if (!search.domain.holds(x)) continue;
    const Enclosure at = search.f.over(x, 0);
    if (at.is_defined() && at.value() < least) {
      least = at.value().lower();
      best = x;
    }
  }
  return best;
}

bool is_tight(const Interval& floor, const Interval& ceiling) {
  return ceiling - floor.lower() <= (abs(ceiling) + 1.0) * 1e-12;
}

/// Where f is not continuous, an enclosure says little: that of tan(x)^2 at its pole reaches down
/// to 0. So the limits on each side decide. False if no optimum can be there.
bool survives_its_break(BoxSearch& search, Candidate& candidate, ProofResult& result) {
  using Reach = Candidate::Reach;
  const WorkingPrecision precision(WorkingPrecision::high);
  const Interval& where = candidate.finding.where;
  const Discontinuity at = discontinuity_in(search, where);
  const Interval enclosure = candidate.over.value();
  const bool is_known = enclosure.is_bounded() && is_tight(enclosure, enclosure.upper());
  std::optional<Interval> lowest = at.is_lowest_at_the_point() ? at.value : at.lowest_limit();
  if (is_known) {
    lowest = enclosure;
  } else if (at.has(Trend::Kind::falls)) {
    result.x = representative(search, where);
    result.verdict = {
        Status::unbounded,
        "f {falls} without bound near {0:.10g}, so it has no {minimum}; keep --in away from it",
        {result.x}};
    lowest.reset();
  } else if (at.is_wild()) {
    search.open.push_back(where.outward());
    search.open_floor = std::min(search.open_floor, enclosure.outward().lo);
    lowest.reset();
  }
  if (!lowest || search.ceiling < *lowest) {
    result.singular.push_back(singular_point(search, where));
    return false;
  }
  candidate.over.series.terms[0] =
      overlap(*lowest, enclosure) ? intersection(*lowest, enclosure) : *lowest;
  const bool is_hole = !at.value && (is_known || at.has_one_limit());
  candidate.reach = is_hole                                                 ? Reach::hole
                    : at.is_lowest_at_the_point() || (at.value && is_known) ? Reach::attained
                                                                            : Reach::jump;
  return true;
}

/// A value that f only tends to at a jump is no optimum. If f takes it nowhere else, there is none.
void settle_breaks(BoxSearch& search, std::vector<Candidate>& candidates, ProofResult& result) {
  std::vector<Candidate> kept;
  std::optional<Candidate> jump;
  for (Candidate& candidate : candidates) {
    const bool is_plain =
        candidate.finding.kind == Kind::level || candidate.over.is_continuous_where_defined();
    if (!is_plain && !survives_its_break(search, candidate, result)) continue;
    if (candidate.reach != Candidate::Reach::jump) {
      kept.push_back(candidate);
      continue;
    }
    result.singular.push_back(singular_point(search, candidate.finding.where));
    if (!jump) jump = candidate;
  }
  candidates = std::move(kept);
  if (!jump || !candidates.empty() || !search.open.empty() ||
      result.verdict.status() == Status::unbounded)
    return;
  result.x = representative(search, jump->finding.where);
  result.verdict = {
      Status::jump,
      "f only tends to its {lowest} value, {1:.10g}, at a jump at {0:.10g}; keep --in "
      "away from it",
      {result.x, orientation(search.task.goal) * jump->over.value().nearest() + 0.0}};
}

}  // namespace

void list_optima(BoxSearch& search, ProofResult& result) {
  const WorkingPrecision precision(WorkingPrecision::medium);
  const double sign = orientation(search.task.goal);
  std::vector<Candidate> candidates = candidates_of(search);
  settle_breaks(search, candidates, result);
  if (result.verdict.status() == Status::unbounded || result.verdict.status() == Status::jump)
    return;

  join_neighbours(candidates);
  // Equal values can be proved only when they are exact.
  const bool proved = search.open.empty() &&
                      (candidates.size() == 1 ||
                       std::all_of(candidates.begin(), candidates.end(), [](const Candidate& one) {
                         return one.over.value().is_point();
                       }));
  Range bound{search.open_floor, search.ceiling.outward().hi};
  for (const auto& [finding, over, reach] : candidates) {
    const bool is_hole = reach == Candidate::Reach::hole;
    bound.lo = std::min(bound.lo, over.value().outward().lo);
    const bool stretch = finding.kind == Kind::level && !finding.where.is_point();
    const double x = finding.kind == Kind::rough && !over.is_continuous() && !is_hole
                         ? lowest_double(search, finding.where)
                     : stretch && finding.where.is_bounded()
                         ? finding.where.nearest()
                         : representative(search, finding.where);
    const Proof proof =
        !proved || is_hole ||
                !(over.is_continuous_where_defined() || search.ceiling <= over.value())
            ? Proof::possible
        : finding.kind == Kind::unique ? Proof::unique
                                       : Proof::exists;
    const Interval value = intersection(over.value(), hull(over.value().lower(), search.ceiling));
    result.results.push_back(
        {x, sign * (value.holds_zero() ? 0 : value.nearest()) + 0.0, finding.where.outward(), proof,
         as_seen_by_user(PointKind::minimum, search.task.goal), stretch, is_hole});
  }
  if (std::isnan(search.ceiling_x) && result.results.empty()) return;
  result.bound = spanning(sign * bound.lo + 0.0, sign * bound.hi + 0.0);
  const bool listed = !result.results.empty();
  result.x = listed ? result.results.front().x : search.ceiling_x;
  result.fx = listed ? result.results.front().fx : sign * search.ceiling.nearest();
}

}  // namespace nadir
