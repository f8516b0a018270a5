// Brent, Algorithms for Minimization without Derivatives (1973), chapter 4.
#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

/// In the book's letters: b is the best point, c the other end, and a the b before.
template <class N>
class BrentZero {
 public:
  explicit BrentZero(const BracketOf<N>& bracket)
      : a_(bracket.lo()), b_(bracket.hi()), c_(a_), step_(b_.x - a_.x), step_before_(step_) {}

  Step step(BracketOf<N>& bracket) {
    if (abs(c_.y) < abs(b_.y)) {
      a_ = b_;
      std::swap(b_, c_);
    }
    const N least = bracket.tolerance_at(b_.x) / 2;
    const N half = 0.5 * c_.x - 0.5 * b_.x;
    const bool linear = a_.x == c_.x;
    const N trial = linear ? secant_point(b_, a_) - b_.x : inverse_quadratic_step(half);
    const bool interpolate =
        abs(step_before_) >= least && abs(a_.y) > abs(b_.y) && !opposite_signs(trial, half) &&
        abs(trial) < 1.5 * abs(half) - least / 2 && abs(trial) < abs(step_before_) / 2;
    step_before_ = interpolate ? step_ : half;
    step_ = interpolate ? trial : half;
    a_ = b_;
    b_ = bracket.probe(b_.x + (abs(step_) > least ? step_ : with_sign(least, half)));
    if (!opposite_signs(b_.y, c_.y)) {
      c_ = a_;
      step_ = step_before_ = b_.x - a_.x;
    }
    return !interpolate ? steps::bisection : linear ? steps::secant : Step{"quadratic"};
  }

 private:
  [[nodiscard]] N inverse_quadratic_step(N half) const {
    const N ac = a_.y / c_.y;
    const N bc = b_.y / c_.y;
    const N ba = b_.y / a_.y;
    return -ba * (2 * half * ac * (ac - bc) - (b_.x - a_.x) * (bc - 1)) /
           ((ac - 1) * (bc - 1) * (ba - 1));
  }

  PointOf<N> a_, b_, c_;
  N step_, step_before_;
};

}  // namespace

extern constexpr ScalarSolver brent = bracketing<BrentZero>();

}  // namespace nadir::roots
