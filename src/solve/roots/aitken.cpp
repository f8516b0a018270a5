// Aitken's extrapolation (1926) of x, g(x) and g(g(x)), for an equation typed as x = g(x). Some
// books call this Steffensen's method.
#include "solve/roots/iteration.hpp"

namespace nadir::roots {
namespace {

struct Aitken {
  static constexpr Step step{"aitken"};
  static constexpr Needs needs{};

  /// x - (g - x)^2 / (g(g) - 2g + x) is the secant of x - g(x) through x and g.
  template <class N>
  static N next(const EquationOf<N>& equation, const TrailOf<N>& trail) {
    const PointOf<N>& here = trail.back();
    const N image = equation.run.f.image(here.x);
    return secant_point(here, equation.at(confine(image, equation.run.options.domain)));
  }
};

}  // namespace

extern constexpr ScalarSolver aitken = iterating<Aitken>();

}  // namespace nadir::roots
