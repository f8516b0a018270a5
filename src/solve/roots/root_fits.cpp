#include "solve/roots/root_fits.hpp"

#include <array>

#include "linear/small_solve.hpp"

namespace nadir::roots {
namespace {

using Terms = std::array<double, most_fit_points>;

/// Newton's method on a polynomial in Newton's form, from the root of the one of a degree lower.
double polynomial_root(const Terms& xs, const Terms& terms, std::size_t degree, double x) {
  for (int steps = 0; steps < 3; ++steps) {
    double value = terms[degree];
    double slope = 0;
    for (std::size_t i = degree; i-- > 0;) {
      slope = slope * (x - xs[i]) + value;
      value = value * (x - xs[i]) + terms[i];
    }
    const double step = value / slope;
    x -= step;
    if (std::abs(step) <= 1e-6 * std::abs(x)) break;
  }
  return x;
}

/// Finds the power that puts three points on a line, and where that line crosses zero.
double power_root(std::array<Point, 3> p) {
  std::sort(p.begin(), p.end(), [](Point a, Point b) { return std::abs(a.y) < std::abs(b.y); });
  const std::array logs = {std::log(std::abs(p[0].y)) - std::log(std::abs(p[2].y)),
                           std::log(std::abs(p[1].y)) - std::log(std::abs(p[2].y))};
  const auto straightened = [&](std::size_t i, double exponent) {
    return Point{p[i].x, std::copysign(i == 2 ? 1 : std::exp(exponent * logs[i]), p[i].y)};
  };
  const auto bend = [&](double exponent) {
    const Point a = straightened(0, exponent);
    return slope_between(a, straightened(1, exponent)) /
               slope_between(a, straightened(2, exponent)) -
           1;
  };
  std::optional<double> exponent = small_solve(bend, 1.0 / 64, 1);
  if (!exponent) exponent = small_solve(bend, 1, 12);
  return exponent ? secant_point(straightened(0, *exponent), straightened(1, *exponent))
                  : not_a_number;
}

}  // namespace

// The rational fit is Larkin's: "Root-finding by fitting rational functions", Mathematics of
// Computation 35 (1980). Both fits work in units in which the first point is (0, 1).
Estimate fit_smooth(std::span<const Point> points, Range bracket) {
  const std::size_t count = points.size();
  const double unit = points[1].x - points[0].x;
  Terms xs;
  Terms direct;      // divided differences of y
  Terms reciprocal;  // and of 1/y
  for (std::size_t i = 0; i < count; ++i) {
    xs[i] = (points[i].x - points[0].x) / unit;
    direct[i] = points[i].y / points[0].y;
    reciprocal[i] = points[0].y / points[i].y;
  }
  for (std::size_t order = 1; order < count; ++order) {
    for (std::size_t i = count - 1; i >= order; --i) {
      const double per_span = 1 / (xs[i] - xs[i - order]);
      direct[i] = (direct[i] - direct[i - 1]) * per_span;
      reciprocal[i] = (reciprocal[i] - reciprocal[i - 1]) * per_span;
    }
  }
  Estimate best;
  const auto improve = [&](double& estimate, double next, const char* step) {
    const double x = points[0].x + next * unit;
    const double error = std::abs((next - estimate) * unit);
    if (error < best.error && contains(bracket, x)) best = {x, error, step};
    estimate = next;
  };
  double rational = -1 / direct[1];  // both start as the secant
  double polynomial = rational;
  for (std::size_t degree = 2; degree < count; ++degree) {
    improve(rational, xs[degree] + reciprocal[degree - 1] / reciprocal[degree], "rational");
    improve(polynomial, polynomial_root(xs, direct, degree, polynomial), "polynomial");
  }
  return best;
}

Estimate fit_power(std::span<const Point> points, Range bracket) {
  if (points.size() < 4) return {};
  const double x = power_root({points[0], points[1], points[2]});
  if (!contains(bracket, x)) return {};
  const double error = std::abs(x - power_root({points[0], points[1], points[3]}));
  return std::isnan(error) ? Estimate() : Estimate{x, error, "power"};
}

}  // namespace nadir::roots
