// Newton's method, on f for a root and on f' for a minimum.
#include "solve/roots/iteration.hpp"

namespace nadir::roots {
namespace {

struct Newton {
  static constexpr Step step = steps::newton;
  static constexpr Needs needs{.derivatives = 1};

  template <class N>
  static N next(const EquationOf<N>& equation, const TrailOf<N>& trail) {
    const PointOf<N>& here = trail.back();
    return here.x - here.y / equation.derivative(here.x);
  }
};

}  // namespace

extern constexpr ScalarSolver newton = iterating<Newton>();

}  // namespace nadir::roots
