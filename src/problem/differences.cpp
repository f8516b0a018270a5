#include "problem/differences.hpp"

namespace nadir {
namespace {

/// A step near `size` that is exact when added to x.
double exact_step(double x, double size) { return (x + std::max(size, 4 * spacing_at(x))) - x; }

/// Tries `rule` on each side of x that has room for `reach`.
template <class Rule>
double one_sided(const Differences& at, double reach, Rule rule) {
  double result = not_a_number;
  for (const double side : {1.0, -1.0}) {
    if (!std::isfinite(result) && contains(at.domain, at.x + side * reach)) result = rule(side);
  }
  return result;
}

bool has_room(const Differences& at, double h) {
  return contains(at.domain, at.x - h) && contains(at.domain, at.x + h);
}

}  // namespace

Slope Differences::first() const {
  if (!std::isfinite(fx)) return {not_a_number};
  if (scheme == Derivatives::forward) {
    const double h = exact_step(x, std::sqrt(precision) * scale);
    return {one_sided(*this, h, [&](double side) { return (f(x + side * h) - fx) / (side * h); })};
  }
  const double h = exact_step(x, std::cbrt(precision) * scale);
  if (has_room(*this, h)) {
    const double above = f(x + h);
    const double below = f(x - h);
    const Slope central{(above - below) / (2 * h), ((above - fx) + (below - fx)) / h / h};
    if (std::isfinite(central.value)) return central;
  }
  return {one_sided(*this, 2 * h, [&](double side) {
    return (4 * (f(x + side * h) - fx) - (f(x + 2 * side * h) - fx)) / (2 * side * h);
  })};
}

double Differences::second() const {
  if (!std::isfinite(fx)) return not_a_number;
  if (scheme != Derivatives::forward) {
    const double h = exact_step(x, std::sqrt(std::sqrt(precision)) * scale);
    const double central =
        has_room(*this, h) ? ((f(x + h) - fx) + (f(x - h) - fx)) / h / h : not_a_number;
    if (std::isfinite(central)) return central;
  }
  const double h = exact_step(x, std::cbrt(precision) * scale);
  return one_sided(*this, 2 * h, [&](double side) {
    return ((f(x + 2 * side * h) - fx) - 2 * (f(x + side * h) - fx)) / h / h;
  });
}

double difference_scale(double x, double typical, Range domain) {
  const double least = contains(domain, 0) ? typical : std::min(typical, nearest_to_zero(domain));
  return std::min(std::max(std::abs(x), least), width(domain));
}

}  // namespace nadir
