// Kiefer, "Sequential minimax search for a maximum", Proceedings of the AMS 4 (1953).
#include "solve/minima/sections.hpp"

namespace nadir::minima {
namespace {

template <class N>
Ending golden_sections(RunOf<N>& run, RangeOf<N> interval) {
  SectionsOf<N> sections(run, interval);
  const RangeOf<N>& range = sections.range;
  N kept = part_way(range.lo, range.hi, golden_fraction);
  run.f.value(kept);
  sections.record(opening(steps::golden));
  while (!sections.is_done()) {
    // Measuring from the kept point into the longer part stops rounding errors from growing.
    const N far_end = kept - range.lo > range.hi - kept ? range.lo : range.hi;
    const RangeOf<N> probes = spanning(kept, part_way(kept, far_end, golden_fraction));
    kept = sections.keep_lower_side(probes.lo, probes.hi) ? probes.lo : probes.hi;
    sections.record(steps::golden);
  }
  return sections.conclude();
}

}  // namespace

extern constexpr ScalarSolver golden =
    sectioning([](auto& run, auto interval) { return golden_sections(run, interval); });

}  // namespace nadir::minima
