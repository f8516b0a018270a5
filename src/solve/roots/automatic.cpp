// The default root method.
#include "solve/refine.hpp"
#include "solve/roots/fastest.hpp"
#include "solve/roots/hunt.hpp"
#include "verify/scalar.hpp"

namespace nadir::roots {

namespace {

Ending search(Run& run) {
  const Range domain = run.options.domain;
  if (is_bounded(domain) && run.options.from.empty()) {
    const Equation equation(run);
    const Point a = equation.at(domain.lo);
    const Point b = a.y == 0 ? a : equation.at(domain.hi);
    if (opposite_signs(a.y, b.y)) {
      Bracket bracket(equation, a, b);
      narrow_fastest(bracket);
      const Ending ending = bracket.propose();
      // A pole in the middle may have a root on each side.
      if (ending.verdict.status() == Status::pole && !run.options.proof_follows)
        return hunt_beside(bracket, ending, narrow_fastest);
      if (ending.verdict.status() != Status::not_finite) return ending;
    }
  }
  return hunt_for_root(run, narrow_fastest);
}

Ending in_doubles(Run& run) {
  const Ending ending = search(run);
  if (ending.verdict.ok() || !has_doubtful_values(run)) return ending;
  run.go_precise();
  return search(run);
}

}  // namespace

extern constexpr ScalarSolver automatic{in_doubles, refine_digits};

}  // namespace nadir::roots
