// Brent, Algorithms for Minimization without Derivatives (1973), chapter 5.
#include "solve/minima/sections.hpp"

namespace nadir::minima {
namespace {

/// In the book's letters: x is the lowest point, w the second lowest, and v the w before.
class BrentMinimum {
 public:
  BrentMinimum(Run& run, Range interval) : run_(run), sections_(run, interval) {
    const double x = part_way(interval.lo, interval.hi, golden_fraction);
    x_ = w_ = v_ = {x, run.f.height(x)};
  }

  Ending solve() {
    const Range& range = sections_.range;
    run_.record(steps::golden, x_.x, range);
    while (!is_done() && !sections_.is_exhausted()) {
      const Step kind = choose_step();
      const double u = x_.x + std::copysign(std::max(std::abs(step_), least_step()), step_);
      accept({u, run_.f.height(u)});
      run_.record(kind, u, range);
    }
    return sections_.propose(x_.x);
  }

 private:
  /// With no tolerance given, it goes on for as long as the ends stand well above rounding error.
  bool is_done() {
    const Range range = sections_.range;
    while (std::max(x_.x - range.lo, range.hi - x_.x) <= 2 * least_step()) {
      const auto is_resolved = [&](double end) {
        return run_.f.recall(end) == nullptr || run_.f.height(end) - x_.y <= 64 * least_noise(x_.y);
      };
      if (run_.options.tolerance.is_given() || precision_ < eps ||
          (is_resolved(range.lo) && is_resolved(range.hi)))
        return true;
      precision_ /= 8;
    }
    return false;
  }

  /// The book's tol, with its advice that the relative part be the square root of the precision.
  [[nodiscard]] double least_step() const {
    const Tolerance tolerance = run_.options.tolerance;
    const double asked = tolerance.is_given()
                             ? tolerance.at(x_.x) / 2
                             : precision_ * std::min(std::abs(x_.x), width(run_.options.domain));
    return std::max({asked, 2 * spacing_at(x_.x), smallest_normal});
  }

  Step choose_step() {
    const Range range = sections_.range;
    const double far_end = x_.x < halfway(range.lo, range.hi) ? range.hi : range.lo;
    if (std::abs(step_before_) > least_step()) {
      const double u = Parabola(w_, x_, v_).vertex();
      const double limit = std::abs(step_before_) / 2;
      step_before_ = step_;
      if (std::abs(u - x_.x) < limit && strictly_inside(range, u)) {
        const bool near_an_end = std::min(u - range.lo, range.hi - u) < 2 * least_step();
        step_ = near_an_end ? std::copysign(least_step(), far_end - x_.x) : u - x_.x;
        return steps::parabolic;
      }
    }
    step_before_ = far_end - x_.x;
    step_ = part_way(x_.x, far_end, golden_fraction) - x_.x;
    return steps::golden;
  }

  void accept(Point u) {
    Range& range = sections_.range;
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

  Run& run_;
  Sections sections_;
  Point x_{}, w_{}, v_{};
  double precision_ = sqrt_eps;
  double step_ = 0, step_before_ = 0;
};

}  // namespace

Ending brent(Run& run) {
  return on_interval(
      run, [](Run& solve, Range interval) { return BrentMinimum(solve, interval).solve(); });
}

}  // namespace nadir::minima
