#pragma once

#include "verify/quadratic.hpp"
#include "verify/survey.hpp"

namespace nadir {

/// A formula around `at.x`, in high precision. Without derivatives, `at` may have none.
inline Surface surface_of(const Enclosures& f, const Quadratic& at, const Vector& scales) {
  const std::size_t n = at.x.size();
  const Quadratic units{at.x, {}, {}, at.unit};
  const auto rise = [f, units, level = f.resolved(at.x, 0).f.value()](const Vector& y) {
    const WorkingPrecision precision(WorkingPrecision::high);
    const Enclosure there = f.resolved(y, 0).f;
    return there.is_defined() ? units.scaled(there.value() - level).outward()
                              : Range{infinity, infinity};
  };
  const auto gradient_at = [f, units](const Vector& y) {
    const WorkingPrecision precision(WorkingPrecision::medium);
    Box gradient;
    for (const Interval& slope : f.resolved(y, 1).gradient) gradient.push_back(units.scaled(slope));
    return gradient.empty() ? Vector(y.size(), not_a_number) : middles(gradient);
  };
  constexpr double eigenvalue_doubt = 64 * eps;
  return {at.x,
          scales,
          at.gradient.empty() ? Vector(n) : middles(at.gradient),
          at.hessian.empty() ? Vector(n * n) : middles(at.hessian),
          rise,
          gradient_at,
          eigenvalue_doubt};
}

}  // namespace nadir
