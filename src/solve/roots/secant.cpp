// The secant method, on f for a root and on f' for a minimum.
#include "solve/roots/iteration.hpp"

namespace nadir::roots {
namespace {

struct Secant {
  static constexpr Step step = steps::secant;
  static constexpr Needs needs{.points = 2};

  template <class N>
  static N next(const EquationOf<N>& /*equation*/, const TrailOf<N>& trail) {
    return secant_point(trail.back(), trail.back(1));
  }
};

}  // namespace

extern constexpr ScalarSolver secant = iterating<Secant>();

}  // namespace nadir::roots
