#pragma once

#include <optional>

#include "base/real.hpp"

namespace nadir {

/// A zero of a cheap, smooth `g` between `a` and `b`, for fitting the parameters of a model.
/// Anderson and Bjorck's false position (BIT 13, 1973). Nothing without a change of sign. It
/// stops at a step that is the share `enough` of the way from `a`.
template <class G>
std::optional<double> small_solve(G g, double a, double b, double enough = 0) {
  const double origin = a;
  double ga = g(a);
  double gb = g(b);
  if (ga == 0 || gb == 0) return ga == 0 ? a : b;
  if (!opposite_signs(ga, gb)) return std::nullopt;
  for (int i = 0; i < 60; ++i) {
    double x = b + (a - b) * (gb / (gb - ga));
    if (x == b && i > 2) break;
    if (!strictly_inside(spanning(a, b), x) || i % 8 == 7) x = halfway(a, b);
    const double gx = g(x);
    if (std::isnan(gx)) return std::nullopt;
    if (gx == 0 || std::abs(x - b) <= 2 * eps * std::abs(x)) return x;
    if (i > 0 && std::abs(x - b) <= enough * std::abs(x - origin)) return x;
    if (opposite_signs(gx, gb)) {
      a = b;
      ga = gb;
    } else {
      const double factor = 1 - gx / gb;
      ga *= factor > 0.05 ? factor : 0.5;
    }
    b = x;
    gb = gx;
  }
  return b;
}

}  // namespace nadir
