// Brent, Algorithms for Minimization without Derivatives (1973), chapter 5.
#include "solve/minima/sections.hpp"

namespace nadir::minima {
namespace {

/// In the book's letters: x is the lowest point, w the second lowest, and v the w before.
template <class N>
class BrentMinimum {
 public:
  BrentMinimum(RunOf<N>& run, RangeOf<N> interval) : run_(run), sections_(run, interval) {
    const N x = part_way(interval.lo, interval.hi, golden_fraction);
    x_ = w_ = v_ = {x, run.f.height(x)};
  }

  Ending solve() {
    const RangeOf<N>& range = sections_.range;
    run_.record(opening(steps::golden), x_.x, range);
    while (!is_done() && !sections_.is_exhausted()) {
      const Step kind = choose_step();
      const N u = x_.x + with_sign(max(abs(step_), least_step()), step_);
      accept({u, run_.f.height(u)});
      run_.record(kind, u, range);
    }
    return sections_.propose(x_.x);
  }

 private:
  /// With no tolerance given, it goes on for as long as the ends stand well above rounding error.
  bool is_done() {
    const RangeOf<N> range = sections_.range;
    while (max(x_.x - range.lo, range.hi - x_.x) <= 2 * least_step()) {
      const auto is_resolved = [&](N end) {
        return run_.f.recall(end) == nullptr || run_.f.height(end) - x_.y <= 64 * least_noise(x_.y);
      };
      if (run_.options.tolerance.is_given() || precision_ < epsilon<N>() ||
          (is_resolved(range.lo) && is_resolved(range.hi)))
        return true;
      precision_ = precision_ / 8;
    }
    return false;
  }

  /// The book's tol, with its advice that the relative part be the square root of the precision.
  [[nodiscard]] N least_step() const {
    const ToleranceOf<N> tolerance = run_.options.tolerance;
    const N asked = tolerance.is_given() ? tolerance.at(x_.x) / 2
                                         : precision_ * min(abs(x_.x), width(run_.options.domain));
    return max(asked, max(2 * spacing_at(x_.x), tiniest<N>()));
  }

  Step choose_step() {
    const RangeOf<N> range = sections_.range;
    const N far_end = x_.x < halfway(range.lo, range.hi) ? range.hi : range.lo;
    if (abs(step_before_) > least_step()) {
      const N u = ParabolaOf<N>(w_, x_, v_).vertex();
      const N limit = abs(step_before_) / 2;
      step_before_ = step_;
      if (abs(u - x_.x) < limit && strictly_inside(range, u)) {
        const bool near_an_end = min(u - range.lo, range.hi - u) < 2 * least_step();
        step_ = near_an_end ? with_sign(least_step(), far_end - x_.x) : u - x_.x;
        return steps::parabolic;
      }
    }
    step_before_ = far_end - x_.x;
    step_ = part_way(x_.x, far_end, golden_fraction) - x_.x;
    return steps::golden;
  }

  void accept(PointOf<N> u) {
    RangeOf<N>& range = sections_.range;
    if (u.y <= x_.y) {
      (u.x < x_.x ? range.hi : range.lo) = x_.x;
      v_ = w_;
      w_ = x_;
      x_ = u;
      return;
    }
    (u.x < x_.x ? range.lo : range.hi) = u.x;
    if (u.y <= w_.y || w_.x == x_.x) {
      v_ = w_;
      w_ = u;
    } else if (u.y <= v_.y || v_.x == x_.x || v_.x == w_.x) {
      v_ = u;
    }
  }

  RunOf<N>& run_;
  SectionsOf<N> sections_;
  PointOf<N> x_{}, w_{}, v_{};
  N precision_ = sqrt(epsilon<N>());
  N step_ = 0, step_before_ = 0;
};

}  // namespace

extern constexpr ScalarSolver brent = sectioning([]<class N>(RunOf<N>& run, RangeOf<N> interval) {
  return BrentMinimum<N>(run, interval).solve();
});

}  // namespace nadir::minima
