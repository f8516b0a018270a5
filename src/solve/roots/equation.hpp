#pragma once

#include "problem/run.hpp"
#include "verify/nearness.hpp"

namespace nadir {

/// Recent points of one search.
using Trail = Ring<Point, 256>;

inline double slope_between(Point a, Point b) { return (b.y - a.y) / (b.x - a.x); }

/// Where the line through two points crosses zero.
inline double secant_point(Point a, Point b) { return part_way(a.x, b.x, 1 / (1 - b.y / a.y)); }

/// y(x) = 0, where y is f for a root and f' for a minimum. So one set of methods serves both.
class Equation {
 public:
  explicit Equation(Run& solve) : run(solve), order_(solve.options.goal == Goal::root ? 0 : 1) {}

  [[nodiscard]] Point at(double x) const {
    return {x, order_ == 0 ? run.f.value(x) : run.f.slope(x)};
  }
  [[nodiscard]] double derivative(double x) const {
    return order_ == 0 ? run.f.slope(x) : run.f.curvature(x);
  }

  [[nodiscard]] bool is_for_root() const { return order_ == 0; }

  /// `--ftol` or `--gtol`.
  [[nodiscard]] double small_enough() const {
    return order_ == 0 ? run.options.ftol : run.options.gtol;
  }

  /// How far the zero of y may be from the solution: f' by differences blurs a kink over its step.
  [[nodiscard]] double blur_at(double x) const {
    return order_ == 0 || run.meter.has_exact_derivatives()
               ? 0
               : nearness::difference_step * run.scale_at(x);
  }

  Run& run;

 private:
  int order_;
};

}  // namespace nadir
