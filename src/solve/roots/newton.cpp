// Newton's method, on f for a root and on f' for a minimum.
#include "solve/roots/iteration.hpp"

namespace nadir::roots {

Ending newton(Run& run) {
  return by_iterating(run, {steps::newton, [](const Equation& equation, const Trail& trail) {
                              const Point here = trail.back();
                              return here.x - here.y / equation.derivative(here.x);
                            }});
}

}  // namespace nadir::roots
