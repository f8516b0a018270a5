// Brent, Algorithms for Minimization without Derivatives (1973), chapter 4.
#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

/// In the book's letters: b is the best point, c the other end, and a the b before.
class BrentZero {
 public:
  explicit BrentZero(const Bracket& bracket)
      : a_(bracket.lo()), b_(bracket.hi()), c_(a_), step_(b_.x - a_.x), step_before_(step_) {}

  Step step(Bracket& bracket) {
    if (std::abs(c_.y) < std::abs(b_.y)) {
      a_ = b_;
      std::swap(b_, c_);
    }
    const double least = bracket.tolerance_at(b_.x) / 2;
    const double half = 0.5 * c_.x - 0.5 * b_.x;
    const bool linear = a_.x == c_.x;
    const double trial = linear ? secant_point(b_, a_) - b_.x : inverse_quadratic_step(half);
    const bool interpolate = std::abs(step_before_) >= least && std::abs(a_.y) > std::abs(b_.y) &&
                             !opposite_signs(trial, half) &&
                             std::abs(trial) < 1.5 * std::abs(half) - least / 2 &&
                             std::abs(trial) < std::abs(step_before_) / 2;
    step_before_ = interpolate ? step_ : half;
    step_ = interpolate ? trial : half;
    a_ = b_;
    b_ = bracket.probe(b_.x + (std::abs(step_) > least ? step_ : std::copysign(least, half)));
    if (!opposite_signs(b_.y, c_.y)) {
      c_ = a_;
      step_ = step_before_ = b_.x - a_.x;
    }
    return !interpolate ? steps::bisection : linear ? steps::secant : Step{"quadratic"};
  }

 private:
  [[nodiscard]] double inverse_quadratic_step(double half) const {
    const double ac = a_.y / c_.y;
    const double bc = b_.y / c_.y;
    const double ba = b_.y / a_.y;
    return -ba * (2 * half * ac * (ac - bc) - (b_.x - a_.x) * (bc - 1)) /
           ((ac - 1) * (bc - 1) * (ba - 1));
  }

  Point a_, b_, c_;
  double step_, step_before_;
};

}  // namespace

Ending brent(Run& run) { return by_bracketing(run, narrow<BrentZero>); }

}  // namespace nadir::roots
