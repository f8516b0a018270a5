// Fixed-point iteration, for an equation typed as x = g(x).
#include "solve/roots/iteration.hpp"

namespace nadir::roots {
namespace {

struct FixedPoint {
  static constexpr Step step = steps::fixed_point;
  static constexpr Needs needs{};

  template <class N>
  static N next(const EquationOf<N>& equation, const TrailOf<N>& trail) {
    return equation.run.f.image(trail.back().x);
  }
};

}  // namespace

extern constexpr ScalarSolver fixed_point = iterating<FixedPoint>();

}  // namespace nadir::roots
