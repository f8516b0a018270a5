// Three-point equal-interval search, as in Rao, Engineering Optimization, section 5.6.
#include "solve/minima/sections.hpp"

namespace nadir::minima {
namespace {

template <class N>
Ending halve_interval(RunOf<N>& run, RangeOf<N> interval) {
  constexpr Step step{"halving"};
  SectionsOf<N> sections(run, interval);
  RangeOf<N>& range = sections.range;
  N middle = halfway(range.lo, range.hi);
  run.f.value(middle);
  sections.record(opening(step));
  while (!sections.is_done()) {
    const N left = halfway(range.lo, middle);
    const N right = halfway(middle, range.hi);
    const N left_height = run.f.height(left);
    const N right_height = run.f.height(right);
    run.show_probes(left, right);
    if (min(left_height, right_height) < run.f.height(middle)) {
      (left_height <= right_height ? range.hi : range.lo) = middle;
      middle = left_height <= right_height ? left : right;
    } else {
      range = {left, right};
    }
    sections.record(step);
  }
  return sections.conclude();
}

}  // namespace

extern constexpr ScalarSolver interval_halving =
    sectioning([](auto& run, auto interval) { return halve_interval(run, interval); });

}  // namespace nadir::minima
