// Ridders, "A new algorithm for computing a single root of a real continuous function",
// IEEE Transactions on Circuits and Systems 26 (1979).
#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

template <class N>
struct Ridders {
  explicit Ridders(const BracketOf<N>& /*bracket*/) {}

  static Step step(BracketOf<N>& bracket) {
    const PointOf<N> lo = bracket.lo();
    const PointOf<N> hi = bracket.hi();
    const PointOf<N> middle = bracket.probe(bracket.middle());
    if (bracket.is_done()) return steps::bisection;
    // The paper's sqrt(fm^2 - fa fb), in a form that neither overflows nor underflows.
    const N radical = hypot(middle.y, sqrt(abs(lo.y)) * sqrt(abs(hi.y)));
    const N x = middle.x + (middle.x - lo.x) * sign_of(lo.y) * (middle.y / radical);
    // A margin at the ends lets iterates that converge from one side close the bracket.
    const N margin = min(bracket.tolerance_at(x), width(bracket.range())) / 2;
    bracket.probe(max(bracket.lo().x + margin, min(x, bracket.hi().x - margin)));
    return {"ridders"};
  }
};

}  // namespace

extern constexpr ScalarSolver ridders = bracketing<Ridders>();

}  // namespace nadir::roots
