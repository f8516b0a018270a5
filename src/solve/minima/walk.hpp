// Finding an interval that holds a minimum.
#pragma once

#include <variant>

#include "problem/run.hpp"

namespace nadir {

/// Walks downhill from the start in growing steps until f rises or the domain ends. Gives the
/// interval around the lowest point, or the reason that there is none.
std::variant<Range, Ending> walk_downhill(Run& run, double start);

/// Calls `method(run, interval)` with `--in` if that is bounded, and else after a walk.
Ending on_interval(Run& run, Ending (*method)(Run&, Range));

/// The lowest point seen so far in `range`, or its middle if there is none.
double lowest_in(Run& run, Range range);

}  // namespace nadir
