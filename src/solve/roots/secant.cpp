// The secant method, on f for a root and on f' for a minimum.
#include "solve/roots/iteration.hpp"

namespace nadir::roots {

Ending secant(Run& run) {
  const auto next = [](const Equation& /*equation*/, const Trail& trail) {
    return secant_point(trail.back(), trail.back(1));
  };
  return by_iterating(run, {.step = steps::secant, .next = next, .needs_two_points = true});
}

}  // namespace nadir::roots
