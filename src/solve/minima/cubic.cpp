// Davidon's cubic interpolation, "Variable metric method for minimization" (1959).
#include "solve/minima/parabola.hpp"
#include "solve/minima/slopes.hpp"
#include "solve/minima/walk.hpp"

namespace nadir::minima {
namespace {

class Cubic {
 public:
  explicit Cubic(const Bracket& /*bracket*/) {}

  Step step(Bracket& bracket) {
    Objective& f = bracket.equation.run.f;
    const Point best = bracket.best();
    const Tangent near{best.x, f.value(best.x), best.y};
    const Tangent far{bracket.worst().x, f.value(bracket.worst().x), bracket.worst().y};
    // Once the two values agree to rounding, only the slopes still carry information.
    const bool values_tell = std::abs(far.slope * (far.x - near.x)) > 1e4 * least_noise(near.f);
    const double x = values_tell ? cubic_minimum(near, far) : secant_point(best, bracket.worst());
    const double length = std::abs(x - best.x);
    const bool safe = contains(bracket.range(), x) && length < step_before_ / 2;
    step_before_ = step_;
    step_ = safe ? length : width(bracket.range()) / 2;
    const double least = bracket.tolerance_at(best.x) / 2;
    bracket.probe(!safe ? bracket.middle()
                        : best.x + std::copysign(std::max(length, least), far.x - near.x));
    return !safe ? steps::bisection : values_tell ? Step{"cubic"} : steps::secant;
  }

 private:
  double step_ = infinity, step_before_ = infinity;
};

}  // namespace

Ending cubic(Run& run) {
  return on_interval(
      run, [](Run& solve, Range interval) { return by_slopes(solve, interval, narrow<Cubic>); });
}

}  // namespace nadir::minima
