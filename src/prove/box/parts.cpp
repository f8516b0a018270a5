// The least value of a sum of independent parts is the sum of the parts' least values, and it is
// taken just where each part takes its own.
#include "prove/box/parts.hpp"

namespace nadir {
namespace {

constexpr std::size_t most_entries = 4096;

/// Holds all of the domain that the search has not ruled out.
Box hull_of(const BoxProofResult& result) {
  Box all;
  for (const Box& box : result.open) widen_to_hold(all, box);
  for (const BoxPoint& point : result.results) widen_to_hold(all, point.box);
  return all;
}

/// Each of the points so far, with each of a part's.
std::vector<BoxPoint> extended(const std::vector<BoxPoint>& points, std::span<const BoxPoint> own,
                               const std::vector<std::size_t>& uses) {
  std::vector<BoxPoint> all;
  for (const BoxPoint& point : points) {
    for (const BoxPoint& more : own) {
      const std::optional<Certificate>& so_far =
          uses[0] == 0 ? more.certificate : point.certificate;
      all.push_back({with_components(point.x, uses, more.x),
                     {},
                     with_components(point.box, uses, more.box),
                     so_far && more.certificate ? std::optional(so_far->weaker(*more.certificate))
                                                : std::nullopt,
                     more.point});
    }
  }
  return all;
}

/// What is left of a limit, shared evenly among the parts to come.
template <class Number>
void share_out(std::optional<Number>& limit, Number spent, std::size_t parts) {
  if (limit) limit = std::max<Number>((*limit - spent) / static_cast<Number>(parts), 1);
}

}  // namespace

BoxProofResult prove_part_by_part(const BoxTask& task, const std::vector<Function::Part>& parts) {
  const std::size_t n = task.lower.size();
  BoxProofResult whole;
  whole.x = Vector(n);
  whole.results = {{whole.x, {}, Box(n), {}, {}}};
  Box left = task.domain();
  std::optional<FastInterval> bound = 0.0;
  std::optional<Verdict> failure;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const std::vector<std::size_t>& uses = parts[k].uses;
    BoxTask own = task;
    own.f = parts[k].function.get();
    own.lower = picked(task.lower, uses);
    own.upper = picked(task.upper, uses);
    share_out(own.budget.iterations, whole.iterations, parts.size() - k);
    share_out(own.budget.evaluations, whole.evaluations.f, parts.size() - k);
    own.work /= static_cast<double>(parts.size());
    const BoxProofResult found = prove_over_box(own);
    whole.iterations += found.iterations;
    whole.evaluations += found.evaluations;
    whole.completeness = found.completeness;
    if (found.verdict.status() == Status::not_finite) {  // nor has the sum, then
      BoxProofResult none = found;
      none.iterations = whole.iterations;
      none.evaluations = whole.evaluations;
      return none;
    }
    if (!found.verdict.ok() && (!failure || failure->status() == Status::incomplete))
      failure = found.verdict;
    bound =
        bound && found.bound ? std::optional(*bound + FastInterval(*found.bound)) : std::nullopt;
    whole.x =
        found.x.empty() || whole.x.empty() ? Vector() : with_components(whole.x, uses, found.x);
    left = with_components(left, uses, hull_of(found));
    const bool has_room = whole.results.size() * found.results.size() <= most_entries;
    if (!has_room) whole.open = {left};
    whole.results = extended(
        whole.results, std::span(found.results).first(has_room ? found.results.size() : 1), uses);
  }
  if (bound) whole.bound = bound->outward();
  if (failure || !whole.open.empty()) whole.open = {left};
  if (failure) {
    whole.verdict = *failure;
    whole.completeness.reset();
    whole.results.clear();
  }
  for (BoxPoint& point : whole.results) point.fx = {task.f->value(point.x)};
  return whole;
}

}  // namespace nadir
