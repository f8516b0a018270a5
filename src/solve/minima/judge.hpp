// Decides from values whether the point that a method stopped at is a minimum.
#pragma once

#include "problem/run.hpp"

namespace nadir {

/// Accepts `x` if f is distinctly higher on each side, or the domain ends there, and f does not
/// dive to a pole. Probes where the points so far do not tell. The result's interval is as wide as
/// rounding makes it, even if the method's is narrower.
Ending judge_minimum(Run& run, double x, Range interval);

/// For a point already known to be lower than both ends of `interval`: only rules out a pole.
/// Returns `accepted`, moved to a lower point if the check finds one.
Ending unless_pole(Run& run, Ending accepted);

/// An end such as pi/2 is rounded, so f can be finite at a pole there.
Ending unless_pole_at_end(Run& run, Ending accepted);

Ending boundary_ending(double x);
Ending unbounded_ending(double x);
Ending undefined_ending(double x);
Ending flat_ending(double x);
/// f was still falling at `x`, as far out as doubles go.
Ending falling_for_ever(Run& run, double x);
/// f stays level from `x` on, without end.
Ending levelling_off(double x, int side);

}  // namespace nadir
