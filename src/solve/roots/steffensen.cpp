// Steffensen, "Remarks on iteration", Skandinavisk Aktuarietidskrift 16 (1933).
#include "solve/roots/iteration.hpp"

namespace nadir::roots {
namespace {

struct Steffensen {
  static constexpr Step step{"steffensen"};
  static constexpr Needs needs{};

  template <class N>
  static N next(const EquationOf<N>& equation, const TrailOf<N>& trail) {
    const PointOf<N>& here = trail.back();
    // f is never evaluated outside --in, so near its end the probe stops short.
    return secant_point(here, equation.at(confine(here.x + here.y, equation.run.options.domain)));
  }
};

}  // namespace

extern constexpr ScalarSolver steffensen = iterating<Steffensen>();

}  // namespace nadir::roots
