// Closed intervals of two doubles: a hundred times cheaper than MPFI, and with the same interface.
// The processor keeps rounding to nearest, and each inexact result is moved outward.
#pragma once

#include <array>

#include "base/real.hpp"
#include "number/libm.hpp"

namespace nadir {

/// Never empty, and possibly unbounded. Overflow and underflow only make it wide.
class FastInterval {
 public:
  FastInterval() = default;
  FastInterval(double x) : lo_(x), hi_(x) {}  // NOLINT(google-explicit-constructor)
  FastInterval(double lo, double hi) : lo_(lo), hi_(hi) {}
  explicit FastInterval(Range range) : lo_(range.lo), hi_(range.hi) {}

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
    const auto below = [ulps](double x) {
      const double moved = x - (std::abs(x) * (ulps * eps) + smallest_normal);
      return moved < infinity ? moved : x > 0 ? largest / 2 : -infinity;
    };
    return {below(lo), -below(-hi)};
  }

  [[nodiscard]] double lo() const { return lo_; }
  [[nodiscard]] double hi() const { return hi_; }
  [[nodiscard]] FastInterval lower() const { return lo_; }
  [[nodiscard]] FastInterval upper() const { return hi_; }
  [[nodiscard]] FastInterval middle() const { return nearest(); }
  [[nodiscard]] FastInterval width() const;
  [[nodiscard]] Range outward() const { return {lo_ + 0.0, hi_ + 0.0}; }
  [[nodiscard]] double nearest() const {
    const double middle = is_point() ? lo_ : halfway(lo_, hi_);
    return std::isnan(middle) ? 0 : middle + 0.0;
  }

  [[nodiscard]] int sign() const { return static_cast<int>(lo_ > 0) - static_cast<int>(hi_ < 0); }
  [[nodiscard]] bool holds_zero() const { return sign() == 0; }
  [[nodiscard]] bool is_zero() const { return lo_ == 0 && hi_ == 0; }
  [[nodiscard]] bool is_point() const { return lo_ == hi_; }
  [[nodiscard]] bool is_bounded() const { return std::isfinite(lo_) && std::isfinite(hi_); }
  [[nodiscard]] bool holds(FastInterval inner) const {
    return lo_ <= inner.lo_ && inner.hi_ <= hi_;
  }
  [[nodiscard]] bool holds_an_integer() const { return std::ceil(lo_) <= hi_; }

 private:
  double lo_ = 0, hi_ = 0;
};

inline FastInterval operator-(FastInterval a) { return {-a.hi(), -a.lo()}; }

/// An exact sum stays exact, by Knuth's two-sum, so that x - 1 is 0 at 1 and 3 - 1 is an integer.
inline FastInterval operator+(FastInterval a, FastInterval b) {
  const auto error = [](double p, double q, double sum) {
    const double part = sum - p;
    return (p - (sum - part)) + (q - part);
  };
  const double lo = a.lo() + b.lo();
  const double hi = a.hi() + b.hi();
  const FastInterval wide = FastInterval::widened(lo, hi);
  return {error(a.lo(), b.lo(), lo) >= 0 ? lo : wide.lo(),
          error(a.hi(), b.hi(), hi) <= 0 ? hi : wide.hi()};
}

inline FastInterval operator-(FastInterval a, FastInterval b) { return a + -b; }

/// For an operand that is unbounded or has 0 at an end.
FastInterval product_with_care(FastInterval a, FastInterval b);

inline FastInterval operator*(FastInterval a, FastInterval b) {
  if (a.is_zero() || b.is_zero()) return {};
  const double p = a.lo() * b.lo();
  const double q = a.lo() * b.hi();
  const double r = a.hi() * b.lo();
  const double s = a.hi() * b.hi();
  if (p == 0 || s == 0 || !std::isfinite(p + q + r + s)) return product_with_care(a, b);
  return FastInterval::widened(std::min(std::min(p, q), std::min(r, s)),
                               std::max(std::max(p, q), std::max(r, s)));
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
