// Armijo, "Minimization of functions having Lipschitz continuous first partial derivatives",
// Pacific Journal of Mathematics 16 (1966).
#include "solve/line/line.hpp"

namespace nadir::lines {

LineEnding backtracking(Line& line) {
  double step = line.first_step();
  do {
    const Trial t = line.value_only(step, "backtrack");
    if (line.decreases(t) && t.f < line.origin.f) return {judge({Answer::sufficient_decrease}), t};
    step *= line.options.rho;
  } while (!line.is_lost_in_rounding(step));
  return line.collapsed();
}

}  // namespace nadir::lines
