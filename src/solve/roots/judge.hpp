// Decides whether the point that a method stopped at is a root.
#pragma once

#include "solve/roots/bracket.hpp"

namespace nadir {

/// Tells a root from a pole and from a jump. Narrows the bracket further if it must.
Ending judge_crossing(Bracket& bracket);

/// For a value that is 0, or within `--ftol`, with no change of sign known around it. An exact
/// zero may be a tail that has underflowed.
Ending judge_small_value(Run& run, Point point);

/// For a point where |y| is least but keeps its sign: is it zero to within rounding?
bool touches_zero(const Equation& equation, Point point);

inline constexpr Verdict touching_verdict{Status::converged,
                                          "f touches 0 to within rounding, without changing sign"};

/// How far from `x` the formula, free of rounding, changes sign or is 0. Zero if that is within the
/// tolerance, and infinite if it is nowhere near. `precise` is called for each value.
template <class Precise>
double distance_to_true_crossing(Run& run, double x, Precise precise) {
  const double close = std::max({run.options.tolerance.at(x), 4 * spacing_at(x), smallest_normal});
  const double here = precise(x);
  if (here == 0) return 0;
  for (double reach = close; reach < run.scale_at(x);
       reach = std::max(reach * 32, eps * run.scale_at(x))) {
    for (const double side : {-1.0, 1.0}) {
      const double beside = precise(confine(x + side * reach, run.options.domain));
      if (sign_of(beside) != sign_of(here)) return reach == close ? 0 : reach;
    }
  }
  return infinity;
}

}  // namespace nadir
