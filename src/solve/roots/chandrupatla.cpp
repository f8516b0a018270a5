// Chandrupatla, "A new hybrid quadratic/bisection algorithm for finding the zero of a nonlinear
// function without using derivatives", Advances in Engineering Software 28 (1997).
#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

/// a is the newest point, b the other end, and c the point that was discarded last.
template <class N>
class Chandrupatla {
 public:
  explicit Chandrupatla(const BracketOf<N>& bracket) : a_(bracket.lo()), b_(bracket.hi()), c_(a_) {}

  Step step(BracketOf<N>& bracket) {
    const N xi = (a_.x - b_.x) / (c_.x - b_.x);
    const N phi = (a_.y - b_.y) / (c_.y - b_.y);
    const bool monotone = square(phi) < xi && square(1 - phi) < 1 - xi;
    N t = 0.5;
    if (monotone) {
      t = a_.y / (b_.y - a_.y) * (c_.y / (b_.y - c_.y)) +
          (c_.x - a_.x) / (b_.x - a_.x) * (a_.y / (c_.y - a_.y)) * (b_.y / (c_.y - b_.y));
    }
    const N least = 0.5 * bracket.tolerance_at(bracket.best().x) / abs(b_.x - a_.x);
    const PointOf<N> point = bracket.probe(part_way(a_.x, b_.x, max(least, min(t, 1 - least))));
    if (opposite_signs(point.y, a_.y)) std::swap(a_, b_);
    c_ = a_;
    a_ = point;
    return monotone ? Step{"quadratic"} : steps::bisection;
  }

 private:
  PointOf<N> a_, b_, c_;
};

}  // namespace

extern constexpr ScalarSolver chandrupatla = bracketing<Chandrupatla>();

}  // namespace nadir::roots
