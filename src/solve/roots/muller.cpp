// Muller, "A method for solving algebraic equations using an automatic computer", Mathematical
// Tables and Other Aids to Computation 10 (1956). A parabola with no real root ends the run.
#include "solve/roots/iteration.hpp"

namespace nadir::roots {
namespace {

struct Muller {
  static constexpr Step step{"muller"};
  static constexpr Needs needs{.points = 3};

  template <class N>
  static N next(const EquationOf<N>& /*equation*/, const TrailOf<N>& trail) {
    const PointOf<N>& here = trail.back();
    const N near = slope_between(trail.back(1), here);
    const N bend =
        (near - slope_between(trail.back(2), trail.back(1))) / (here.x - trail.back(2).x);
    const N slope = near + bend * (here.x - trail.back(1).x);
    return here.x -
           2 * here.y / (slope + with_sign(sqrt(square(slope) - 4 * bend * here.y), slope));
  }
};

}  // namespace

extern constexpr ScalarSolver muller = iterating<Muller>();

}  // namespace nadir::roots
