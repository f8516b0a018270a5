// Halley, "Methodus nova accurata et facilis inveniendi radices aequationum" (1694).
#include "solve/roots/iteration.hpp"

namespace nadir::roots {
namespace {

struct Halley {
  static constexpr Step step{"halley"};
  static constexpr Needs needs{.derivatives = 2};

  template <class N>
  static N next(const EquationOf<N>& equation, const TrailOf<N>& trail) {
    const PointOf<N>& here = trail.back();
    const N slope = equation.derivative(here.x);
    const N bend = equation.run.f.curvature(here.x) / slope;
    const N newton_step = here.y / slope;
    return here.x - newton_step / (1 - newton_step * bend / 2);
  }
};

}  // namespace

extern constexpr ScalarSolver halley = iterating<Halley>();

}  // namespace nadir::roots
