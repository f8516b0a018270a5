// Dowell and Jarratt, "A modified regula falsi method for computing the root of an equation",
// BIT 11 (1971).
#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

class Illinois {
 public:
  explicit Illinois(const Bracket& bracket) : older_(bracket.lo()), newer_(bracket.hi()) {}

  Step step(Bracket& bracket) {
    const Step kind{halved_ ? "illinois" : "false-position"};
    const Point point = bracket.probe(secant_point(newer_, older_));
    halved_ = !opposite_signs(point.y, newer_.y);
    older_ = halved_ ? Point{older_.x, older_.y / 2} : newer_;
    newer_ = point;
    return kind;
  }

 private:
  Point older_, newer_;
  bool halved_ = false;
};

}  // namespace

Ending illinois(Run& run) { return by_bracketing(run, narrow<Illinois>); }

}  // namespace nadir::roots
