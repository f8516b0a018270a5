// Newton's method with a constant in place of f''.
#include "solve/roots/iteration.hpp"

namespace nadir::minima {
namespace {

struct QuasiNewton {
  static constexpr Step step{"quasi-newton"};
  static constexpr Needs needs{};

  template <class N>
  static N next(const EquationOf<N>& equation, const TrailOf<N>& trail) {
    return trail.back().x - trail.back().y / equation.run.options.curvature.value_or(1);
  }
};

}  // namespace

extern constexpr ScalarSolver quasi_newton = iterating<QuasiNewton>();

}  // namespace nadir::minima
