// The rule of false position, or regula falsi: the secant through the bracket's ends.
#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

template <class N>
class FalsePosition {
 public:
  explicit FalsePosition(const BracketOf<N>& /*bracket*/) {}

  Step step(BracketOf<N>& bracket) {
    const N last = bracket.last().x;
    // One end may stay for ever. So once the steps add up to less than the tolerance, a probe that
    // far on closes the bracket.
    const N reach = 0.9 * bracket.tolerance_at(last);
    if (abs(step_) < abs(step_before_) && abs(step_) / (1 - abs(step_ / step_before_)) < reach) {
      bracket.probe(last + (last == bracket.lo().x ? reach : -reach));
      step_ = not_a_number;
      return steps::check;
    }
    step_before_ = step_;
    step_ = bracket.probe(secant_point(bracket.best(), bracket.worst())).x - last;
    return steps::false_position;
  }

 private:
  N step_ = not_a_number, step_before_ = not_a_number;
};

}  // namespace

extern constexpr ScalarSolver false_position = bracketing<FalsePosition>();

}  // namespace nadir::roots
