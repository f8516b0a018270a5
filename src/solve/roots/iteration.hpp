// The driver of methods that keep no bracket, such as Newton's.
#pragma once

#include "solve/roots/equation.hpp"

namespace nadir {

struct Iteration {
  Step step;
  /// The next x, from the newest points of the trail.
  double (*next)(const Equation&, const Trail&);
  bool needs_two_points = false;
};

/// Iterates until the verifier confirms a solution, or the iterates cycle, leave or stall.
/// A short step alone never ends a run well.
Ending by_iterating(Run& run, const Iteration& iteration);

}  // namespace nadir
