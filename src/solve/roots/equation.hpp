#pragma once

#include "problem/run.hpp"

namespace nadir {

struct Point {
  double x, y;
};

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

  Run& run;

 private:
  int order_;
};

/// True if the nearest points of the trail that stand clear of rounding lie on one line through
/// `root`. That is the mark of a simple root, well resolved; noise and underflow lack it.
/// One point must be `spread` times as far off as the other.
bool is_simple_crossing(const Trail& trail, Point root, double spread = 1.25);

}  // namespace nadir
