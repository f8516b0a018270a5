#include "solve/minima/sections.hpp"

namespace nadir {

bool Sections::keep_lower_side(double left, double right) {
  const double left_height = run.f.height(left);
  const double right_height = run.f.height(right);
  // A tie says nothing, so the side that holds a lower point, if one does, is kept.
  const bool keep_left =
      left_height == right_height ? lowest_in(run, range) <= right : left_height < right_height;
  (keep_left ? range.hi : range.lo) = keep_left ? right : left;
  return keep_left;
}

bool Sections::is_level() const {
  Range values{infinity, -infinity};
  int count = 0;
  for (const Sample& sample : run.f.history()) {
    if (!contains(range, sample.x)) continue;
    if (!std::isfinite(sample.f)) return sample.f == -infinity;
    values = {std::min(values.lo, sample.f), std::max(values.hi, sample.f)};
    ++count;
  }
  // Equal values far apart are a plateau or a symmetry, and the method goes on.
  const bool short_now = width(range) < 1e-3 * width(first_);
  return count >= 3 && short_now && width(values) <= least_noise(values.lo);
}

/// Values near a minimum at 0 can stay distinct for hundreds of steps. So once the best point
/// has closed in on 0, a ladder of probes looks for any lower point between.
bool Sections::closes_on_zero() {
  if (tried_zero_ || !contains(range, 0) || run.options.tolerance.absolute > 0 ||
      !(std::abs(run.f.best().x) <= eps * farthest_from_zero(first_))) {
    return false;
  }
  tried_zero_ = true;
  const double level = run.f.height(0);
  Range walls = range;
  for (double* wall : {&walls.lo, &walls.hi}) {
    for (double x = *wall; std::abs(x) > smallest_normal; x *= 0x1p-40) {
      const double height = run.f.height(x);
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

bool Sections::is_exhausted() {
  if (ordinal(range.lo) + 4 >= ordinal(range.hi) || is_level() || closes_on_zero()) return true;
  run.check_iteration_budget();
  return false;
}

}  // namespace nadir
