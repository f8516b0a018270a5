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

}  // namespace nadir
