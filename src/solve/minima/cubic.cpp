// Davidon's cubic interpolation, "Variable metric method for minimization" (1959).
#include "solve/minima/parabola.hpp"
#include "solve/minima/slopes.hpp"
#include "solve/minima/walk.hpp"

namespace nadir::minima {
namespace {

template <class N>
class Cubic {
 public:
  explicit Cubic(const BracketOf<N>& /*bracket*/) {}

  Step step(BracketOf<N>& bracket) {
    ObjectiveOf<N>& f = bracket.equation.run.f;
    const PointOf<N> best = bracket.best();
    const TangentOf<N> near{best.x, f.value(best.x), best.y};
    const TangentOf<N> far{bracket.worst().x, f.value(bracket.worst().x), bracket.worst().y};
    // Once the two values agree to rounding, only the slopes still carry information.
    const bool values_tell = abs(far.slope * (far.x - near.x)) > 1e4 * least_noise(near.f);
    const N x = values_tell ? cubic_minimum(near, far) : secant_point(best, bracket.worst());
    const N length = abs(x - best.x);
    const bool safe = contains(bracket.range(), x) && length < step_before_ / 2;
    step_before_ = step_;
    step_ = safe ? length : width(bracket.range()) / 2;
    const N least = bracket.tolerance_at(best.x) / 2;
    bracket.probe(!safe ? bracket.middle()
                        : best.x + with_sign(max(length, least), far.x - near.x));
    return !safe ? steps::bisection : values_tell ? Step{"cubic"} : steps::secant;
  }

 private:
  N step_ = infinity, step_before_ = infinity;
};

}  // namespace

extern constexpr ScalarSolver cubic = bracketing_slopes<Cubic>();

}  // namespace nadir::minima
