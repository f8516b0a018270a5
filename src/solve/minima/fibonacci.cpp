// Kiefer, "Sequential minimax search for a maximum", Proceedings of the AMS 4 (1953).
#include <vector>

#include "solve/minima/sections.hpp"

namespace nadir::minima {
namespace {

/// F(n - 2)/F(n), where F0 = F1 = 1. Long before a double overflows it is the golden fraction.
double shorter_part(std::int64_t n) {
  static const std::vector<double> numbers = [] {
    std::vector<double> all = {1, 1};
    while (all.back() < largest / 4) all.push_back(all.back() + all[all.size() - 2]);
    return all;
  }();
  const auto at = static_cast<std::size_t>(std::min(n, std::ssize(numbers) - 1));
  return numbers[at - 2] / numbers[at];
}

/// How many evaluations the search will make.
template <class N>
std::int64_t plan_search(const RunOf<N>& run, const RangeOf<N>& interval) {
  const OptionsOf<N>& options = run.options;
  if (options.steps) return *options.steps + 1;
  const bool by_count = options.budget.evaluations && !options.tolerance.is_given();
  // With no tolerance, it plans for all digits and ends when values can tell no more.
  const N asked = options.digits
                      ? options.tolerance.at(min(farthest_from_zero(interval), N(1)) * sqrt_eps)
                      : options.tolerance.at(nearest_to_zero(interval));
  const N length = asked > 0 ? asked : eps * min(farthest_from_zero(interval), N(1));
  const N ratio = half_width(interval) / length * 2;
  std::int64_t n = 2;
  for (N before = 1, last = 2; last <= ratio && is_finite(4 * last); ++n) {
    if (by_count && n >= *options.budget.evaluations - run.meter.counts.f) break;
    before = std::exchange(last, last + before);
  }
  return n;
}

/// The last two probes would coincide, so one is moved by this share of the way to `far_end`.
template <class N>
N last_offset(const RunOf<N>& run, const N& kept, const N& far_end) {
  constexpr double usual = 0.01;
  const ProbeOffset epsilon = run.options.epsilon;
  const N room = abs(far_end - kept);
  if (epsilon.is_given)
    return min(epsilon.is_fraction ? N(2 * epsilon.size) : epsilon.size / room, N(1));
  const N spare = run.options.tolerance.at(kept) / room - 1;
  return spare > 0 ? min(spare, N(usual)) : N(usual);
}

template <class N>
Ending fibonacci_sections(RunOf<N>& run, RangeOf<N> interval) {
  constexpr Step step{"fibonacci"};
  SectionsOf<N> sections(run, interval);
  const RangeOf<N>& range = sections.range;
  std::int64_t n = plan_search(run, interval);
  N kept = part_way(range.lo, range.hi, shorter_part(n));
  run.f.value(kept);
  sections.record(opening(step));
  for (; n >= 2 && !(run.options.digits ? sections.is_done() : sections.is_exhausted()); --n) {
    const N far_end = kept - range.lo > range.hi - kept ? range.lo : range.hi;
    const N fraction = n > 2 ? N(shorter_part(n - 1)) : last_offset(run, kept, far_end);
    const RangeOf<N> probes = spanning(kept, part_way(kept, far_end, fraction));
    kept = sections.keep_lower_side(probes.lo, probes.hi) ? probes.lo : probes.hi;
    sections.record(step);
  }
  run.check_steps();
  return sections.conclude();
}

}  // namespace

extern constexpr ScalarSolver fibonacci =
    sectioning([](auto& run, auto interval) { return fibonacci_sections(run, interval); });

}  // namespace nadir::minima
