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

/// Tests a box around `x` that reaches twice as far as Newton's step. With a `level` of 1, g is f'.
/// The box is never a single point, since a point shows no jump or kink. The slope over it
/// needs few bits, however many the rest has.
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
  const EnclosureOf<I> over = [&] {
    if constexpr (std::same_as<I, FastInterval>) return f.over(box, level + 1);
    const WorkingPrecision precision(WorkingPrecision::medium);
    return f.over(box, level + 1);
  }();
  const I slope = over.series[level + 1] * factor;
  if (!(level == 0 ? over.is_continuous() : over.is_smooth()) || slope.holds_zero() ||
      !over.value().is_bounded())
    return std::nullopt;
  const I image = x - at.series[level] / slope;
  if (!box.holds(image)) return std::nullopt;
  return SimpleZero<I>{image, slope.sign(), at.series[level], at.series[level + 1] * factor};
}

}  // namespace nadir
