#include "prove/entries.hpp"
#include "prove/slivers.hpp"

namespace nadir {
namespace {

using Kind = Remnant::Kind;

/// An enclosure wider than this share of the scale places no solution, and is left open.
constexpr double widest_entry = 1e-6;

/// For a remnant with no certificate: false if it is a singular point and no solution.
bool may_be_a_zero(IntervalSearch& search, const Remnant& remnant) {
  if (remnant.kind != Kind::rough) return true;
  if (search.cover.level == 0 && !search.f.over(remnant.where, 1).is_continuous_where_defined()) {
    const std::optional<Interval> value = discontinuity_in(search, remnant.where).value;
    return value && value->holds_zero();
  }
  // f' may be 0 on both sides of a jump.
  const bool is_break =
      search.cover.level == 1 && singularity_at(search, remnant.where) != Singularity::kink;
  return !is_break && shrinks_to_zero(search, remnant.where);
}

/// A jump or a hole ends a level stretch, where a kink is part of it.
std::vector<Remnant> without_breaks(IntervalSearch& search, ProofResult& result) {
  std::vector<Remnant> levels;
  std::vector<Remnant> others;
  for (const Remnant& remnant : search.cover.remnants())
    (remnant.kind >= Kind::near_level ? levels : others).push_back(remnant);
  merge_touching(levels);
  merge_touching(others);
  const WorkingPrecision precision(WorkingPrecision::high);
  std::erase_if(others, [&](const Remnant& remnant) {
    const auto next = std::ranges::partition_point(
        levels, [&](const Remnant& level) { return level.where < remnant.where; });
    if (remnant.kind != Kind::rough || next == levels.end() || remnant.where < next->where)
      return false;
    const SingularPoint point = singular_point(search, remnant.where);
    if (point.kind == Singularity::kink) return false;
    result.singular.push_back(point);
    return true;
  });
  levels.insert(levels.end(), others.begin(), others.end());
  merge_touching(levels);
  return levels;
}

}  // namespace

double representative(const IntervalSearch& search, const Interval& where) {
  const Range range = where.outward();
  const double x = where.holds_zero() ? 0 : is_bounded(range) ? where.nearest() : confine(0, range);
  return confine(x, {search.task.from.nearest(), search.task.to.nearest()});
}

SingularPoint singular_point(IntervalSearch& search, const Interval& sliver) {
  return {representative(search, sliver), sliver.outward(), singularity_at(search, sliver)};
}

void list_zeros(IntervalSearch& search, ProofResult& result) {
  for (const Remnant& remnant : without_breaks(search, result)) {
    Deadline::check();
    const bool plain = remnant.kind == Kind::unique;
    const WorkingPrecision precision(plain ? WorkingPrecision::medium : WorkingPrecision::high);
    if (remnant.kind == Kind::rough && search.cover.has_no_zero_in(remnant.where)) continue;
    const bool stretch = remnant.kind >= Kind::near_level && !remnant.where.is_point();
    const double x = stretch && remnant.where.is_bounded() ? remnant.where.nearest()
                                                           : representative(search, remnant.where);
    const std::optional<Certificate> certificate = search.cover.zero_in(remnant.where, x);
    if (!certificate && !may_be_a_zero(search, remnant)) {
      result.singular.push_back(singular_point(search, remnant.where));
      continue;
    }
    const Range range = remnant.where.outward();
    // Where even high precision loses f over a whole range, nothing is known of that range.
    if (remnant.kind < Kind::near_level &&
        width(range) > widest_entry * std::max(1.0, nearest_to_zero(range))) {
      search.open.push_back(range);
      continue;
    }
    const Enclosure at = search.f.over(x, 0);
    if (at.is_defined() && !at.value().is_bounded()) {
      result.singular.push_back({x, range, Singularity::pole});
      continue;
    }
    const double fx = at.is_undefined()         ? not_a_number
                      : at.value().holds_zero() ? 0
                                                : at.value().nearest();
    const PointKind point = stretch ? PointKind::undetermined : kind_at(search, remnant.where);
    result.results.push_back({x, fx, range, certificate, point, stretch});
  }

  std::ranges::sort(result.singular, {}, &SingularPoint::x);
}

}  // namespace nadir
