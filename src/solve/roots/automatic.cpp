#include "solve/roots/automatic.hpp"

#include "solve/roots/fastest.hpp"
#include "solve/roots/hunt.hpp"
#include "solve/roots/judge.hpp"

namespace nadir::roots {
namespace {

Ending find_as_computed(Run& run) {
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

}  // namespace

std::optional<Ending> narrow_precisely(const Equation& equation, double x, double blur) {
  const Equation precise = equation.made_precise();
  const Point here = precise.at(x);
  for (const double side : {-1.0, 1.0}) {
    const Point beside = precise.at(confine(x + side * blur, equation.run.options.domain));
    if (beside.y == 0) return Ending{{Status::converged, "f is exactly 0"}, beside.x};
    if (!opposite_signs(here.y, beside.y)) continue;
    Bracket bracket(precise, here, beside);
    narrow_fastest(bracket);
    return Ending{
        {Status::converged, "rounding error hid the root, so it was found in higher precision"},
        bracket.has_landed() ? bracket.last().x : bracket.best().x,
        bracket.range()};
  }
  return std::nullopt;
}

Ending automatic(Run& run) {
  const Ending ending = find_as_computed(run);
  if (ending.rounding_blur == 0 || std::isinf(ending.rounding_blur)) return ending;
  return narrow_precisely(Equation(run), ending.x, ending.rounding_blur).value_or(ending);
}

}  // namespace nadir::roots
