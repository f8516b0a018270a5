#include "prove/entries.hpp"
#include "prove/slivers.hpp"

namespace nadir {
namespace {

using Kind = Finding::Kind;

/// An enclosure wider than this share of the scale places no solution, and is left open.
constexpr double widest_entry = 1e-6;

/// A zero at a double of the sliver, or a change of sign across it.
bool holds_a_zero(BoxSearch& search, const Interval& where) {
  const std::size_t level = search.level();
  const Interval round = simplest_in(where.outward());
  for (const Interval& x : {round, Interval(where.nearest())}) {
    if (!where.holds(x)) continue;
    const Enclosure at = level == 0 ? search.f.over(x, 0) : search.f.closely_over(x, level);
    if (at.is_defined() && at.series[level].is_zero() && (level == 0 || at.is_smooth()))
      return true;
  }
  const Enclosure over = search.f.over(where, 1);
  return (level == 0 ? over.is_continuous() : over.is_smooth()) &&
         search.f.sign_at(where.lower(), level) * search.f.sign_at(where.upper(), level) < 0;
}

/// Nothing if the finding is a singular point and no solution.
std::optional<Proof> proof_of(BoxSearch& search, const Finding& finding) {
  switch (finding.kind) {
    case Kind::unique: return Proof::unique;
    case Kind::exists:
    case Kind::level: return Proof::exists;
    case Kind::near_level: return Proof::possible;
    case Kind::possible:
    case Kind::rough: break;
  }
  if (holds_a_zero(search, finding.where)) return Proof::exists;
  if (finding.kind == Kind::possible) return Proof::possible;
  if (search.level() == 0 && !search.f.over(finding.where, 1).is_continuous_where_defined()) {
    const std::optional<Interval> value = discontinuity_in(search, finding.where).value;
    return value && value->holds_zero() ? std::optional(Proof::possible) : std::nullopt;
  }
  // f' may be 0 on both sides of a jump.
  const bool is_break =
      search.level() == 1 && singularity_at(search, finding.where) != Singularity::kink;
  if (is_break || !shrinks_to_zero(search, finding.where)) return std::nullopt;
  return Proof::possible;
}

/// A jump or a hole ends a level stretch, where a kink is part of it.
void set_breaks_aside(BoxSearch& search, ProofResult& result) {
  std::vector<Finding> levels;
  std::vector<Finding> others;
  for (const Finding& finding : search.findings)
    (finding.kind >= Kind::near_level ? levels : others).push_back(finding);
  merge_touching(levels);
  merge_touching(others);
  const WorkingPrecision precision(WorkingPrecision::high);
  std::erase_if(others, [&](const Finding& finding) {
    const auto next = std::ranges::partition_point(
        levels, [&](const Finding& level) { return level.where < finding.where; });
    if (finding.kind != Kind::rough || next == levels.end() || finding.where < next->where)
      return false;
    const SingularPoint point = singular_point(search, finding.where);
    if (point.kind == Singularity::kink) return false;
    result.singular.push_back(point);
    return true;
  });
  search.findings = std::move(levels);
  search.findings.insert(search.findings.end(), others.begin(), others.end());
  merge_touching(search.findings);
}

/// An interval is printed in doubles, and may then reach a neighbour that it did not hold before.
void withdraw_uniqueness(const BoxSearch& search, ProofResult& result) {
  for (std::size_t i = 0; i < result.results.size(); ++i) {
    ProvedPoint& point = result.results[i];
    const auto meets = [&](Range other) {
      return overlap(FastInterval(other), FastInterval(point.interval));
    };
    const auto meets_entry = [&](std::size_t k) {
      return k < result.results.size() && meets(result.results[k].interval);
    };
    const bool is_shared =
        meets_entry(i - 1) || meets_entry(i + 1) || std::ranges::any_of(search.open, meets);
    if (point.proof == Proof::unique && is_shared && width(point.interval) > 0)
      point.proof = Proof::exists;
  }
}

}  // namespace

double representative(const BoxSearch& search, const Interval& where) {
  const Range range = where.outward();
  const double x = where.holds_zero() ? 0 : is_bounded(range) ? where.nearest() : confine(0, range);
  return confine(x, {search.task.from.nearest(), search.task.to.nearest()});
}

SingularPoint singular_point(BoxSearch& search, const Interval& sliver) {
  return {representative(search, sliver), sliver.outward(), singularity_at(search, sliver)};
}

void list_zeros(BoxSearch& search, ProofResult& result) {
  set_breaks_aside(search, result);
  for (const Finding& finding : search.findings) {
    const bool plain = finding.kind == Kind::unique;
    const WorkingPrecision precision(plain ? WorkingPrecision::medium : WorkingPrecision::high);
    if (finding.kind == Kind::rough &&
        !search.f.closely_over(finding.where, 1).series[search.level()].holds_zero()) {
      continue;
    }
    const std::optional<Proof> proof = proof_of(search, finding);
    if (!proof) {
      result.singular.push_back(singular_point(search, finding.where));
      continue;
    }
    const Range range = finding.where.outward();
    // Where even high precision loses f over a whole range, nothing is known of that range.
    if (finding.kind < Kind::near_level &&
        width(range) > widest_entry * std::max(1.0, nearest_to_zero(range))) {
      search.open.push_back(range);
      continue;
    }
    const bool stretch = finding.kind >= Kind::near_level && !finding.where.is_point();
    const double x = stretch && finding.where.is_bounded() ? finding.where.nearest()
                                                           : representative(search, finding.where);
    const Enclosure at = search.f.over(x, 0);
    if (at.is_defined() && !at.value().is_bounded()) {
      result.singular.push_back({x, range, Singularity::pole});
      continue;
    }
    const double fx = at.is_undefined()         ? not_a_number
                      : at.value().holds_zero() ? 0
                                                : at.value().nearest();
    const PointKind point = stretch ? PointKind::undetermined : kind_at(search, finding.where);
    result.results.push_back({x, fx, range, *proof, point, stretch});
  }
  withdraw_uniqueness(search, result);
  std::ranges::sort(result.singular, {}, &SingularPoint::x);
}

}  // namespace nadir
