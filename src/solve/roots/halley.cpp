// Halley, "Methodus nova accurata et facilis inveniendi radices aequationum" (1694).
#include "solve/roots/iteration.hpp"

namespace nadir::roots {

Ending halley(Run& run) {
  return by_iterating(run, {{"halley"}, [](const Equation& equation, const Trail& trail) {
                              const Point here = trail.back();
                              const double slope = equation.derivative(here.x);
                              const double bend = equation.run.f.curvature(here.x) / slope;
                              const double newton_step = here.y / slope;
                              return here.x - newton_step / (1 - newton_step * bend / 2);
                            }});
}

}  // namespace nadir::roots
