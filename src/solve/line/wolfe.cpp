// Nocedal and Wright, Numerical Optimization (2006), algorithms 3.5 and 3.6.
#include "solve/line/line.hpp"

namespace nadir::lines {
namespace {

/// Kept a tenth of the way from each end, as the book advises.
double interpolate(Interpolation kind, Trial low, Trial high) {
  const double middle = halfway(low.x, high.x);
  if (kind == Interpolation::bisection || !std::isfinite(high.f)) return middle;
  double step = kind == Interpolation::cubic ? cubic_minimum(low, high) : not_a_number;
  if (std::isnan(step)) step = quadratic_minimum(low, {high.x, high.f});
  if (!strictly_inside(spanning(low.x, high.x), step)) return middle;
  return confine(step, spanning(part_way(low.x, high.x, 0.1), part_way(low.x, high.x, 0.9)));
}

/// `low` is the lowest trial with sufficient decrease, and it slopes down towards `high`.
LineEnding zoom(Line& line, Trial low, Trial high) {
  while (!line.has_collapsed(low.x, high.x)) {
    double step = interpolate(line.options.interpolation, low, high);
    if (step == low.x || step == high.x) step = halfway(low.x, high.x);
    const Trial t = line.trial(step, "zoom");
    if (line.decreases(t) && line.flattens_strongly(t)) return strong_wolfe_holds(t);
    if (!line.decreases(t) || t.f > low.f) {
      high = t;
    } else {
      if (sign_of(t.slope) == sign_of(high.x - low.x)) high = low;
      low = t;
    }
  }
  return line.collapsed();
}

}  // namespace

LineEnding wolfe(Line& line) {
  Trial before = line.origin;
  for (double step = line.first_step();; step *= 2) {
    const Trial t = line.trial(step, "bracket");
    if (!line.decreases(t) || (before.x > 0 && t.f >= before.f)) return zoom(line, before, t);
    if (line.flattens_strongly(t)) return strong_wolfe_holds(t);
    if (t.slope >= 0) return zoom(line, t, before);
    if (const auto ending = line.cannot_grow(t)) return *ending;
    before = t;
  }
}

}  // namespace nadir::lines
