// Decides from slopes what kind of point a method has stopped at.
#pragma once

#include "solve/minima/judge.hpp"
#include "solve/roots/bracket.hpp"

namespace nadir {

/// For a bracket on f' that is done.
Ending judge_slope_crossing(Bracket& bracket);

/// For a point where f' is 0 or within `--gtol`. `trail` holds the slopes that led to it.
Ending judge_small_slope(Run& run, Point point, const Trail& trail);

/// Finds slopes of -, + in `interval` and gives them to `narrowing`. Where there are none, the
/// minimum is at an end.
Ending by_slopes(Run& run, Range interval, Narrowing narrowing);

}  // namespace nadir
