// Newton's method with a constant in place of f''.
#include "solve/roots/iteration.hpp"

namespace nadir::minima {

Ending quasi_newton(Run& run) {
  return by_iterating(run, {{"quasi-newton"}, [](const Equation& equation, const Trail& trail) {
                              return trail.back().x -
                                     trail.back().y / equation.run.options.curvature;
                            }});
}

}  // namespace nadir::minima
