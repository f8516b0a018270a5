// Armijo, "Minimization of functions having Lipschitz continuous first partial derivatives",
// Pacific Journal of Mathematics 16 (1966).
#include "solve/line/line.hpp"

namespace nadir::lines {

LineEnding backtracking(Line& line) {
  for (double step = line.first_step(); !line.has_collapsed(0, step); step *= line.options.rho) {
    const Trial t = line.value_only(step, "backtrack");
    if (line.decreases(t) && t.f < line.origin.f) {
      return {judge({Answer::sufficient_decrease}), t};
    }
  }
  return line.collapsed();
}

}  // namespace nadir::lines
