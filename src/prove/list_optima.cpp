#include <algorithm>

#include "prove/entries.hpp"
#include "prove/slivers.hpp"

namespace nadir {
namespace {

using Kind = Remnant::Kind;

struct Candidate {
  Remnant remnant;
  Enclosure over;
  enum class Reach { attained, hole, jump } reach = Reach::attained;
};

/// Joins the candidates that touch: the pieces of a level stretch, and the slivers between them.
void join_neighbours(std::vector<Candidate>& candidates) {
  std::sort(candidates.begin(), candidates.end(), [](const Candidate& a, const Candidate& b) {
    return a.remnant.where.lower() < b.remnant.where.lower();
  });
  std::vector<Candidate> joined;
  for (const Candidate& next : candidates) {
    if (joined.empty() || joined.back().remnant.where < next.remnant.where) {
      joined.push_back(next);
      continue;
    }
    Candidate& last = joined.back();
    last.remnant = {hull(last.remnant.where, next.remnant.where), Kind::level};
    last.reach = Candidate::Reach::attained;
    last.over = {Taylor::constant(min(last.over.value(), next.over.value()), 0)};
  }
  candidates = std::move(joined);
}

/// Beside a jump or an edge, the nearest double may be on the wrong side.
double lowest_double(IntervalSearch& search, const Interval& where) {
  const double nearest = representative(search, where);
  if (where.is_point()) return nearest;
  double best = nearest;
  Interval least = infinity;
  for (const double x : {nearest, neighbour(nearest, -1), neighbour(nearest, 1)}) {
    if (x != nearest && !search.cover.domain.holds(x)) continue;
    const Enclosure at = search.f.over(x, 0);
    if (at.is_defined() && at.value() < least) {
      least = at.value().lower();
      best = x;
    }
  }
  return best;
}

void list_as_singular(IntervalSearch& search, const Interval& where, ProofResult& result) {
  result.singular.push_back(singular_point(search, where));
  search.cover.leave_out(where);
}

bool is_tight(const Interval& floor, const Interval& ceiling) {
  return ceiling - floor.lower() <= (abs(ceiling) + 1.0) * 1e-12;
}

/// Where f is not continuous, an enclosure says little: that of tan(x)^2 at its pole reaches down
/// to 0. So the limits on each side decide. False if no optimum can be there.
bool survives_its_break(IntervalSearch& search, Candidate& candidate, ProofResult& result) {
  using Reach = Candidate::Reach;
  const WorkingPrecision precision(WorkingPrecision::high);
  const Interval& where = candidate.remnant.where;
  const Discontinuity at = discontinuity_in(search, where);
  const Interval enclosure = candidate.over.value();
  const bool is_known = enclosure.is_bounded() && is_tight(enclosure, enclosure.upper());
  std::optional<Interval> lowest = at.is_lowest_at_the_point() ? at.value : at.lowest_limit();
  // The limits are then too rough, since f has been seen lower right beside the break.
  const bool is_belied = lowest && search.cover.ceiling() < *lowest &&
                         contains(where.outward(), search.cover.ceiling_x());
  if (is_known) {
    lowest = enclosure;
  } else if (at.has(Trend::Kind::falls)) {
    result.x = representative(search, where);
    result.verdict = {
        Status::unbounded,
        "f {falls} without bound near {0:.10g}, so it has no {minimum}; keep <--in> away from it",
        {result.x}};
    lowest.reset();
  } else if (at.is_wild() || is_belied) {
    search.open.push_back(where.outward());
    search.open_floor = std::min(search.open_floor, enclosure.outward().lo);
    lowest.reset();
  }
  if (!lowest || search.cover.ceiling() < *lowest) {
    list_as_singular(search, where, result);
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
void settle_breaks(IntervalSearch& search, std::vector<Candidate>& candidates,
                   ProofResult& result) {
  std::vector<Candidate> kept;
  std::optional<Candidate> jump;
  for (Candidate& candidate : candidates) {
    const bool is_plain =
        candidate.remnant.kind == Kind::level || candidate.over.is_continuous_where_defined();
    if (!is_plain && !survives_its_break(search, candidate, result)) continue;
    if (candidate.reach != Candidate::Reach::jump) {
      kept.push_back(candidate);
      continue;
    }
    list_as_singular(search, candidate.remnant.where, result);
    if (!jump || candidate.over.value() < jump->over.value()) jump = candidate;
  }
  candidates = std::move(kept);
  // A value at a break, or a limit there, has not lowered the ceiling, but may be below the others.
  Interval lowest = jump ? jump->over.value().upper() : infinity;
  for (const Candidate& one : candidates) {
    if (!one.over.is_continuous_where_defined()) lowest = min(lowest, one.over.value().upper());
  }
  std::erase_if(candidates, [&](const Candidate& one) { return lowest < one.over.value(); });
  if (jump) search.open_floor = std::min(search.open_floor, jump->over.value().outward().lo);
  if (!jump || !candidates.empty() || !search.open.empty() ||
      result.verdict.status() == Status::unbounded)
    return;
  result.x = representative(search, jump->remnant.where);
  result.verdict = {
      Status::jump,
      "f only tends to its {lowest} value, {1:.10g}, at a jump at {0:.10g}; keep <--in> "
      "away from it",
      {result.x, orientation(search.task.goal) * jump->over.value().nearest() + 0.0}};
}

}  // namespace

void list_optima(IntervalSearch& search, ProofResult& result) {
  const WorkingPrecision precision(WorkingPrecision::medium);
  const double sign = orientation(search.task.goal);
  std::vector<Candidate> candidates;
  for (const auto& [remnant, over] : search.cover.contenders())
    candidates.push_back({remnant, over});
  settle_breaks(search, candidates, result);
  if (result.verdict.status() == Status::unbounded || result.verdict.status() == Status::jump)
    return;

  join_neighbours(candidates);
  Range bound{search.open_floor, search.cover.ceiling().outward().hi};
  for (const auto& [remnant, over, reach] : candidates) {
    const bool is_hole = reach == Candidate::Reach::hole;
    bound.lo = std::min(bound.lo, over.value().outward().lo);
    const bool stretch = remnant.kind == Kind::level && !remnant.where.is_point();
    const double x = remnant.kind == Kind::rough && !over.is_continuous() && !is_hole
                         ? lowest_double(search, remnant.where)
                     : stretch && remnant.where.is_bounded()
                         ? remnant.where.nearest()
                         : representative(search, remnant.where);
    const Interval value =
        intersection(over.value(), hull(over.value().lower(), search.cover.ceiling()));
    result.results.push_back(
        {x, sign * (value.holds_zero() ? 0 : value.nearest()) + 0.0, remnant.where.outward(),
         is_hole ? std::nullopt : search.cover.optimum_in(remnant.where, x),
         as_seen_by_user(PointKind::minimum, search.task.goal), stretch, is_hole});
  }
  if (std::isnan(search.cover.ceiling_x()) && result.results.empty()) return;
  result.bound = spanning(sign * bound.lo + 0.0, sign * bound.hi + 0.0);
  const bool listed = !result.results.empty();
  result.x = listed ? result.results.front().x : search.cover.ceiling_x();
  result.fx = listed ? result.results.front().fx : sign * search.cover.ceiling().nearest();
}

}  // namespace nadir
