// The default root method.
#include "solve/roots/fastest.hpp"
#include "solve/roots/hunt.hpp"
#include "solve/roots/judge.hpp"

namespace nadir::roots {

Ending automatic(Run& run) {
  const Range domain = run.options.domain;
  if (is_bounded(domain) && run.options.from.empty()) {
    const Equation equation(run);
    const Point a = equation.at(domain.lo);
    const Point b = a.y == 0 ? a : equation.at(domain.hi);
    if (opposite_signs(a.y, b.y)) {
      Bracket bracket(equation, a, b);
      narrow_fastest(bracket);
      const Ending ending = judge_crossing(bracket);
      if (ending.verdict.status != Status::not_finite) return ending;
    }
  }
  return hunt_for_root(run, narrow_fastest);
}

}  // namespace nadir::roots
