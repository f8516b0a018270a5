#pragma once

#include "probe/nearness.hpp"
#include "problem/run.hpp"

namespace nadir {

/// Recent points of one search.
template <class N>
using TrailOf = Ring<PointOf<N>, 256>;

template <class N = double>
N slope_between(const PointOf<N>& a, const PointOf<N>& b) {
  return (b.y - a.y) / (b.x - a.x);
}

/// Where the line through two points crosses zero.
template <class N = double>
N secant_point(const PointOf<N>& a, const PointOf<N>& b) {
  return part_way(a.x, b.x, 1 / (1 - b.y / a.y));
}

/// y(x) = 0, where y is f for a root and f' for a minimum. So one set of methods serves both.
template <class N>
class EquationOf {
 public:
  explicit EquationOf(RunOf<N>& solve)
      : run(solve), order_(solve.options.goal == Goal::root ? 0 : 1) {}

  [[nodiscard]] PointOf<N> at(const N& x) const {
    return {x, order_ == 0 ? run.f.value(x) : run.f.slope(x)};
  }
  [[nodiscard]] N derivative(const N& x) const {
    return order_ == 0 ? run.f.slope(x) : run.f.curvature(x);
  }

  [[nodiscard]] bool is_for_root() const { return order_ == 0; }

  /// `--ftol` or `--gtol`.
  [[nodiscard]] double small_enough() const {
    return order_ == 0 ? run.options.ftol : run.options.gtol;
  }

  /// How far the zero of y may be from the solution: f' by differences blurs a kink over its step.
  [[nodiscard]] N blur_at(const N& x) const {
    return order_ == 0 || run.meter.has_exact_derivatives()
               ? N(0)
               : nearness::difference_step * run.scale_at(x);
  }

  RunOf<N>& run;

 private:
  int order_;
};

using Equation = EquationOf<double>;

}  // namespace nadir
