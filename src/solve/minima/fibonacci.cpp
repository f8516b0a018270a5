// Kiefer, "Sequential minimax search for a maximum", Proceedings of the AMS 4 (1953).
#include <vector>

#include "solve/minima/sections.hpp"

namespace nadir::minima {
namespace {

/// F0 to Fn, for a search of n evaluations.
std::vector<double> plan_search(const Run& run, Range interval) {
  const SolveOptions& options = run.options;
  const bool by_count = options.budget.evaluations && !options.tolerance.is_given();
  // With no tolerance, it plans for all digits and ends when values can tell no more.
  const double asked = options.tolerance.at(nearest_to_zero(interval));
  const double length = asked > 0 ? asked : eps * std::min(farthest_from_zero(interval), 1.0);
  const double ratio = std::min(half_width(interval) / length * 2, largest / 4);
  const std::int64_t evaluations_left =
      by_count ? *options.budget.evaluations - run.meter.counts.f : 2000;
  std::vector<double> numbers = {1, 1, 2};
  while (numbers.back() <= ratio && std::ssize(numbers) <= evaluations_left) {
    numbers.push_back(numbers.back() + numbers[numbers.size() - 2]);
  }
  return numbers;
}

Ending fibonacci_sections(Run& run, Range interval) {
  constexpr Step step{"fibonacci"};
  const std::vector<double> numbers = plan_search(run, interval);
  Sections sections(run, interval);
  const Range& range = sections.range;
  std::size_t n = numbers.size() - 1;
  double kept = part_way(range.lo, range.hi, numbers[n - 2] / numbers[n]);
  run.f.value(kept);
  sections.record(step);
  for (; n >= 2 && !sections.is_exhausted(); --n) {
    const double far_end = kept - range.lo > range.hi - kept ? range.lo : range.hi;
    // The last two probes would coincide, so one is offset, by no more than the tolerance spares.
    const double spare = run.options.tolerance.at(kept) / std::abs(far_end - kept) - 1;
    const double offset = spare > 0 ? std::min(spare, 0.01) : 0.01;
    const double fraction = n > 2 ? numbers[n - 3] / numbers[n - 1] : offset;
    const Range probes = spanning(kept, part_way(kept, far_end, fraction));
    kept = sections.keep_lower_side(probes.lo, probes.hi) ? probes.lo : probes.hi;
    sections.record(step);
  }
  return sections.conclude();
}

}  // namespace

Ending fibonacci(Run& run) { return on_interval(run, fibonacci_sections); }

}  // namespace nadir::minima
