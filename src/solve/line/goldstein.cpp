// Goldstein, "On steepest descent", SIAM Journal on Control 3 (1965).
#include "base/refuse.hpp"
#include "solve/line/line.hpp"

namespace nadir::lines {

void check_goldstein(const SolveOptions& options) {
  if (options.line.mu1 >= 0.5)
    refuse("goldstein needs <--mu1> under 0.5, or no step lies between its lines");
}

LineEnding goldstein(Line& line) {
  Range bracket{0, infinity};
  for (double step = line.first_step();;) {
    const Trial t = line.value_only(step, is_bounded(bracket) ? "zoom" : "bracket");
    const bool is_short = t.f < line.origin.f + (1 - line.options.mu1) * t.x * line.origin.slope;
    if (line.decreases(t) && !is_short && t.f < line.origin.f)
      return {judge({Answer::goldstein}), t};
    (is_short ? bracket.lo : bracket.hi) = t.x;
    if (is_bounded(bracket)) {
      step = halfway(bracket.lo, bracket.hi);
      if (line.has_collapsed(bracket.lo, bracket.hi) || line.is_lost_in_rounding(step - bracket.lo))
        return line.collapsed();
    } else {
      if (const auto ending = line.cannot_grow(t)) return *ending;
      step = 2 * t.x;
    }
  }
}

}  // namespace nadir::lines
