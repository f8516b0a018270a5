#include "prove/entries.hpp"
#include "prove/slivers.hpp"

namespace nadir {
namespace {

using Kind = Finding::Kind;

/// A zero at a double of the sliver, or a change of sign across it.
bool holds_a_zero(BoxSearch& search, const Interval& where) {
  const std::size_t level = search.level();
  const Interval round = simplest_in(where.outward());
  for (const Interval& x : {round, Interval(where.nearest())}) {
    if (!where.holds(x)) continue;
    const Enclosure at = search.f.over(x, level);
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
    default: break;
  }
  if (holds_a_zero(search, finding.where)) return Proof::exists;
  if (finding.kind == Kind::possible) return Proof::possible;
  // Intervals cannot tell which side of x < 0.3 holds at 0.3 itself, but doubles can.
  const bool zero_at_a_jump =
      search.level() == 0 && search.f.in_doubles(finding.where.nearest()) == 0 &&
      search.f.over(finding.where, 1).is_defined() && !finding.where.holds(finding.where.nearest());
  if (zero_at_a_jump) return Proof::possible;
  if (!shrinks_to_zero(search, finding.where)) return std::nullopt;
  // f' may be 0 on both sides of a jump.
  const bool jumps =
      search.level() == 1 && singularity_at(search, finding.where) != Singularity::kink;
  return jumps ? std::nullopt : std::optional(Proof::possible);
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
  merge_touching(search.findings);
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
    if (proof == Proof::possible && finding.kind == Kind::possible &&
        width(range) > 1e-6 * std::max(1.0, nearest_to_zero(range))) {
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
}

}  // namespace nadir
