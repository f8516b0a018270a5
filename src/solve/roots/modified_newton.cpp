// Newton's method on f/f', whose roots are all simple: Schröder, "Ueber unendlich viele Algorithmen
// zur Auflösung der Gleichungen", Mathematische Annalen 2 (1870).
#include "solve/roots/iteration.hpp"

namespace nadir::roots {
namespace {

struct ModifiedNewton {
  static constexpr Step step{"modified-newton"};
  static constexpr Needs needs{.derivatives = 2};

  template <class N>
  static N next(const EquationOf<N>& equation, const TrailOf<N>& trail) {
    const PointOf<N>& here = trail.back();
    const N slope = equation.derivative(here.x);
    const N newton_step = here.y / slope;
    return here.x - newton_step / (1 - newton_step * (equation.run.f.curvature(here.x) / slope));
  }
};

}  // namespace

extern constexpr ScalarSolver modified_newton = iterating<ModifiedNewton>();

}  // namespace nadir::roots
