#include "solve/minima/sections.hpp"

namespace nadir {

template <class N>
bool SectionsOf<N>::keep_lower_side(N left, N right) {
  const N left_height = run.f.height(left);
  const N right_height = run.f.height(right);
  run.show_probes(left, right);
  // A tie says nothing, so the side that holds a lower point, if one does, is kept.
  const bool keep_left =
      left_height == right_height ? lowest_in(run, range) <= right : left_height < right_height;
  (keep_left ? range.hi : range.lo) = keep_left ? right : left;
  return keep_left;
}

template <class N>
bool SectionsOf<N>::is_level() const {
  RangeOf<N> values{infinity, -infinity};
  int count = 0;
  for (const SampleOf<N>& sample : run.f.history()) {
    if (!contains(range, sample.x)) continue;
    if (!is_finite(sample.f)) return sample.f == -infinity;
    values = {min(values.lo, sample.f), max(values.hi, sample.f)};
    ++count;
  }
  // Equal values far apart are a plateau or a symmetry, and the method goes on.
  const bool short_now = width(range) < 1e-3 * width(first_);
  return count >= 3 && short_now && width(values) <= least_noise(values.lo);
}

/// Values near a minimum at 0 can stay distinct for hundreds of steps. So once the best point
/// has closed in on 0, a ladder of probes looks for any lower point between.
template <class N>
bool SectionsOf<N>::closes_on_zero() {
  if (tried_zero_ || !contains(range, 0) || run.options.tolerance.absolute > 0 ||
      !(abs(run.f.best().x) <= epsilon<N>() * farthest_from_zero(first_))) {
    return false;
  }
  tried_zero_ = true;
  const N level = run.f.height(0);
  RangeOf<N> walls = range;
  for (N* wall : {&walls.lo, &walls.hi}) {
    for (N x = *wall; abs(x) > tiniest<N>(); x = x * 0x1p-40) {
      const N height = run.f.height(x);
      if (height < level) return false;
      if (height == level) break;
      *wall = x;
    }
  }
  range = walls;
  closed_on_zero_ = true;
  run.record(steps::check, 0, range);
  return true;
}

template <class N>
bool SectionsOf<N>::is_exhausted() {
  if (neighbour(neighbour(range.lo, 1), 1) >= neighbour(neighbour(range.hi, -1), -1) ||
      is_level() || closes_on_zero())
    return true;
  run.check_iteration_budget();
  return false;
}

template class SectionsOf<double>;
template class SectionsOf<Big>;

}  // namespace nadir
