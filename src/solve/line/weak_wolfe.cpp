// Lewis and Overton, "Nonsmooth optimization via quasi-Newton methods", Mathematical Programming
// 141 (2013), algorithm 4.6.
#include "solve/line/line.hpp"

namespace nadir::lines {

LineEnding weak_wolfe(Line& line) {
  Range bracket{0, infinity};
  for (double step = line.first_step();;) {
    const Trial t = line.trial(step, is_bounded(bracket) ? "zoom" : "bracket");
    if (line.decreases(t) && line.flattens(t)) return wolfe_holds(t);
    (line.decreases(t) ? bracket.lo : bracket.hi) = t.x;
    if (is_bounded(bracket)) {
      if (line.has_collapsed(bracket.lo, bracket.hi)) return line.collapsed();
      step = halfway(bracket.lo, bracket.hi);
    } else {
      if (const auto ending = line.cannot_grow(t)) return *ending;
      step = 2 * t.x;
    }
  }
}

}  // namespace nadir::lines
