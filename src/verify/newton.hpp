// The interval Newton test (Moore, Interval Analysis, 1966, chapter 7): if g' has no zero over X,
// and x - g(x)/g'(X) lies in X, then g has exactly one zero in X, and it lies there.
#pragma once

#include "problem/enclosures.hpp"

namespace nadir {

template <class I>
struct SimpleZero {
  I where;
  int slope;                 ///< The sign of g'.
  I value_at_x, slope_at_x;  ///< Of g.
};

/// g' over the box, if g is continuous there and g' has no zero. It needs few bits, however many
/// the rest of the test has, so the fast interval serves unless it has lost half of its own.
template <AnyInterval I>
std::optional<I> slope_over(const Enclosures& f, const I& box, std::size_t level) {
  std::optional<WorkingPrecision> precision;
  if constexpr (std::same_as<I, Interval>) {
    const std::optional<FastInterval> rough = slope_over(f, FastInterval(box.outward()), level);
    if (rough && rough->is_bounded() && rough->width() <= abs(*rough) * sqrt_eps)
      return Interval(rough->lo(), rough->hi());
    precision.emplace(WorkingPrecision::medium);
  }
  const EnclosureOf<I> over = f.over(box, level + 1);
  const I slope = over.series[level + 1] * static_cast<double>(level + 1);
  if (!(level == 0 ? over.is_continuous() : over.is_smooth()) || slope.holds_zero() ||
      !over.value().is_bounded())
    return std::nullopt;
  return slope;
}

/// Tests a box around `x` that reaches twice as far as Newton's step. With a `level` of 1, g is f'.
/// The box is never a single point, since a point shows no jump or kink.
template <AnyInterval I>
std::optional<SimpleZero<I>> newton_test(const Enclosures& f, const I& x, std::size_t level) {
  const auto factor = static_cast<double>(level + 1);  // from a Taylor term to a derivative
  const EnclosureOf<I> at = f.over(x, level + 1);
  if (!at.is_defined() || !at.value().is_bounded() || at.series[level + 1].holds_zero())
    return std::nullopt;
  const I step = at.series[level] / (at.series[level + 1] * factor);
  const I radius = (abs(step) * 2.0 + abs(x) * eps + smallest_normal).upper();
  const I box = x + hull(-radius, radius);
  if (!box.is_bounded()) return std::nullopt;
  const std::optional<I> slope = slope_over(f, box, level);
  if (!slope) return std::nullopt;
  const I image = x - at.series[level] / *slope;
  if (!box.holds(image)) return std::nullopt;
  return SimpleZero<I>{image, slope->sign(), at.series[level], at.series[level + 1] * factor};
}

}  // namespace nadir
