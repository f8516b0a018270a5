// Dichotomous search, as in Bazaraa, Sherali and Shetty, Nonlinear Programming, section 8.1.
#include "base/refuse.hpp"
#include "solve/minima/sections.hpp"

namespace nadir::minima {
namespace {

template <class N>
Ending dichotomous_sections(RunOf<N>& run, RangeOf<N> interval) {
  constexpr Step step{"dichotomous"};
  const ProbeOffset epsilon = run.options.epsilon;
  // A fixed offset never shrinks the interval below twice itself.
  const double floor = epsilon.is_fraction ? 0 : run.options.tolerance.is_given() ? 2 : 3;
  SectionsOf<N> sections(run, interval);
  const RangeOf<N>& range = sections.range;
  const auto probes = [&] {
    const N middle = halfway(range.lo, range.hi);
    const N fraction = epsilon.is_fraction ? N(epsilon.size) : epsilon.size / width(range);
    return RangeOf<N>{
        max(range.lo, min(part_way(range.lo, range.hi, 0.5 - fraction), neighbour(middle, -1))),
        min(range.hi, max(part_way(range.lo, range.hi, 0.5 + fraction), neighbour(middle, 1)))};
  };
  run.f.value(probes().lo);
  sections.record(opening(step));
  while (width(range) > floor * epsilon.size * (1 + 1e-9) && !sections.is_done()) {
    // Probes so close together tie in rounding while the ends still differ, and then mislead.
    const N low = run.f.height(probes().lo);
    const auto is_near = [&](N x, double noises) {
      return run.f.recall(x) != nullptr && abs(run.f.height(x) - low) <= noises * least_noise(low);
    };
    run.f.value(probes().hi);
    if (is_finite(low) && is_near(probes().hi, 2) && is_near(range.lo, 1e3) &&
        is_near(range.hi, 1e3) && low != 0) {
      run.seen_noise = 8 * least_noise(low);  // the last comparisons may have misled too
      break;
    }
    sections.keep_lower_side(probes().lo, probes().hi);
    sections.record(step);
  }
  return sections.conclude();
}

}  // namespace

extern constexpr ScalarSolver dichotomous =
    sectioning([](auto& run, auto interval) { return dichotomous_sections(run, interval); });

void check_dichotomous(const SolveOptions& options) {
  const ProbeOffset epsilon = options.epsilon;
  if (epsilon.is_fraction) return;
  const double asked = options.tolerance.at(std::min(farthest_from_zero(options.domain), largest));
  if (options.tolerance.is_given() && asked <= 2 * epsilon.size) {
    refuse(
        "with <--epsilon> {} the interval never gets shorter than {}, so the tolerance is out of "
        "reach: use a smaller <--epsilon>, or a percentage such as 0.5%",
        epsilon.size, 2 * epsilon.size);
  }
  if (2 * epsilon.size >= width(options.domain)) {
    refuse("<--epsilon> {} is not less than half the interval", epsilon.size);
  }
}

}  // namespace nadir::minima
