// Kiefer, "Sequential minimax search for a maximum", Proceedings of the AMS 4 (1953).
#include "solve/minima/sections.hpp"

namespace nadir::minima {
namespace {

Ending golden_sections(Run& run, Range interval) {
  Sections sections(run, interval);
  const Range& range = sections.range;
  double kept = part_way(range.lo, range.hi, golden_fraction);
  run.f.value(kept);
  sections.record(steps::golden);
  while (!sections.is_done()) {
    // Measuring from the kept point into the longer part stops rounding errors from growing.
    const double far_end = kept - range.lo > range.hi - kept ? range.lo : range.hi;
    const Range probes = spanning(kept, part_way(kept, far_end, golden_fraction));
    kept = sections.keep_lower_side(probes.lo, probes.hi) ? probes.lo : probes.hi;
    sections.record(steps::golden);
  }
  return sections.conclude();
}

}  // namespace

Ending golden(Run& run) { return on_interval(run, golden_sections); }

}  // namespace nadir::minima
