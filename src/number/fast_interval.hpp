// Closed intervals of two doubles: a hundred times cheaper than MPFI, and with the same interface.
// The processor keeps rounding to nearest, and each inexact result is moved outward. An exact
// result of single numbers stays one, since a count, an exponent or a step may depend on it.
#pragma once

#include <array>

#include "base/double_pair.hpp"
#include "base/real.hpp"
#include "number/libm.hpp"

namespace nadir {

/// Never empty, and possibly unbounded. Overflow and underflow only make it wide.
class FastInterval {
 public:
  FastInterval() = default;
  FastInterval(double x) : ends_{x, x} {}  // NOLINT(google-explicit-constructor)
  FastInterval(double lo, double hi) : ends_{lo, hi} {}
  explicit FastInterval(Range range) : ends_{range.lo, range.hi} {}
  explicit FastInterval(DoublePair ends) : ends_(ends) {}

  static FastInterval whole() { return {-infinity, infinity}; }
  static FastInterval pi() { return widened(0x1.921fb54442d18p1, 0x1.921fb54442d18p1); }
  /// Holds the shortest decimal that reads as `x`.
  static FastInterval around_decimal(double x) {
    // Such a number has at most 15 digits, and no two decimals that short read as one double.
    const bool exact = std::abs(x) < 1e5 ? x * 1024 == std::floor(x * 1024)
                                         : std::abs(x) < 1e15 && x == std::floor(x);
    return exact ? FastInterval(x) : widened(x, x);
  }
  /// For ends that are each within `ulps` of the truth. NaN could be anything.
  static FastInterval widened(double lo, double hi, double ulps = 1) {
    return widened(DoublePair{lo, hi}, ulps);
  }
  static FastInterval widened(DoublePair ends, double ulps = 1) {
    const DoublePair moved = ends + (abs(ends) * (ulps * eps) + smallest_normal) * outwards;
    return moved[0] < moved[1] ? FastInterval(moved) : widened_with_care(ends, moved);
  }

  /// The direction in which each end widens an interval.
  static constexpr DoublePair outwards{-1, 1};

  [[nodiscard]] double lo() const { return ends_[0]; }
  [[nodiscard]] double hi() const { return ends_[1]; }
  [[nodiscard]] DoublePair ends() const { return ends_; }
  [[nodiscard]] FastInterval lower() const { return lo(); }
  [[nodiscard]] FastInterval upper() const { return hi(); }
  [[nodiscard]] FastInterval middle() const { return nearest(); }
  [[nodiscard]] FastInterval width() const;
  [[nodiscard]] Range outward() const { return {lo() + 0.0, hi() + 0.0}; }
  [[nodiscard]] double nearest() const {
    const double middle = is_point() ? lo() : halfway(lo(), hi());
    return std::isnan(middle) ? 0 : middle + 0.0;
  }

  [[nodiscard]] int sign() const { return static_cast<int>(lo() > 0) - static_cast<int>(hi() < 0); }
  [[nodiscard]] bool holds_zero() const { return sign() == 0; }
  [[nodiscard]] bool is_zero() const { return lo() == 0 && hi() == 0; }
  [[nodiscard]] bool is_point() const { return lo() == hi(); }
  [[nodiscard]] bool is_bounded() const { return std::isfinite(lo()) && std::isfinite(hi()); }
  [[nodiscard]] bool holds(FastInterval inner) const {
    return lo() <= inner.lo() && inner.hi() <= hi();
  }
  [[nodiscard]] bool holds_an_integer() const { return std::ceil(lo()) <= hi(); }

 private:
  /// For an end that is infinite or NaN.
  static FastInterval widened_with_care(DoublePair ends, DoublePair moved);

  DoublePair ends_{};
};

inline FastInterval operator-(FastInterval a) { return {-a.hi(), -a.lo()}; }

/// An exact sum stays exact, by Knuth's two-sum, so that x - 1 is 0 at 1 and 3 - 1 is an integer.
inline FastInterval operator+(FastInterval a, FastInterval b) {
  const DoublePair sum = a.ends() + b.ends();
  const DoublePair part = sum - a.ends();
  const DoublePair error = (a.ends() - (sum - part)) + (b.ends() - part);
  const DoublePair wide = FastInterval::widened(sum).ends();
  return FastInterval(error * FastInterval::outwards <= 0 ? sum : wide);
}

inline FastInterval operator-(FastInterval a, FastInterval b) { return a + -b; }

/// For two points, or an operand that is unbounded, extreme, or has 0 at an end.
FastInterval product_with_care(FastInterval a, FastInterval b);

inline FastInterval operator*(FastInterval a, FastInterval b) {
  const DoublePair alike = a.ends() * b.ends();
  const DoublePair crossed = a.ends() * swapped(b.ends());
  // The product of all four ends, which shows if one is 0 or infinite.
  if (!std::isnormal(alike[0] * alike[1]) || (a.is_point() && b.is_point()))
    return product_with_care(a, b);
  const DoublePair least = min(alike, crossed);
  const DoublePair greatest = max(alike, crossed);
  return FastInterval::widened(std::min(least[0], least[1]), std::max(greatest[0], greatest[1]));
}

/// Encloses the quotient wherever the divisor is not zero.
FastInterval operator/(FastInterval a, FastInterval b);

inline FastInterval FastInterval::width() const { return (upper() - lower()).upper(); }

inline FastInterval min(FastInterval a, FastInterval b) {
  return {std::min(a.lo(), b.lo()), std::min(a.hi(), b.hi())};
}
inline FastInterval max(FastInterval a, FastInterval b) {
  return {std::max(a.lo(), b.lo()), std::max(a.hi(), b.hi())};
}
inline FastInterval hull(FastInterval a, FastInterval b) {
  return {std::min(a.lo(), b.lo()), std::max(a.hi(), b.hi())};
}
/// For intervals that overlap.
inline FastInterval intersection(FastInterval a, FastInterval b) {
  return {std::max(a.lo(), b.lo()), std::min(a.hi(), b.hi())};
}
inline FastInterval abs(FastInterval a) { return max(max(a, -a), 0.0); }
inline FastInterval square(FastInterval a) { return max(abs(a) * abs(a), 0.0); }

/// True if it holds for every pair of points.
inline bool operator<(FastInterval a, FastInterval b) { return a.hi() < b.lo(); }
inline bool operator<=(FastInterval a, FastInterval b) { return a.hi() <= b.lo(); }
inline bool overlap(FastInterval a, FastInterval b) { return !(a < b) && !(b < a); }

/// The range of a function that is monotone on `a`.
FastInterval rising(const Libm& function, FastInterval a);
FastInterval falling(const Libm& function, FastInterval a);

/// These three take single points.
std::array<FastInterval, 2> sin_cos_at(FastInterval x);
FastInterval power_at(FastInterval base, FastInterval exponent);
inline bool is_odd(FastInterval integer) {
  return !FastInterval(integer.lo() / 2).holds_an_integer();
}

}  // namespace nadir
