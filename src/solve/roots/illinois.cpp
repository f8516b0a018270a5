// Dowell and Jarratt, "A modified regula falsi method for computing the root of an equation",
// BIT 11 (1971).
#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

template <class N>
class Illinois {
 public:
  explicit Illinois(const BracketOf<N>& bracket) : older_(bracket.lo()), newer_(bracket.hi()) {}

  Step step(BracketOf<N>& bracket) {
    const Step kind = halved_ ? Step{"illinois"} : steps::false_position;
    const PointOf<N> point = bracket.probe(secant_point(newer_, older_));
    halved_ = !opposite_signs(point.y, newer_.y);
    older_ = halved_ ? PointOf<N>{older_.x, older_.y / 2} : newer_;
    newer_ = point;
    return kind;
  }

 private:
  PointOf<N> older_, newer_;
  bool halved_ = false;
};

}  // namespace

extern constexpr ScalarSolver illinois = bracketing<Illinois>();

}  // namespace nadir::roots
