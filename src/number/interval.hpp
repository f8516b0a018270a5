// Closed intervals with outward rounding, over MPFI and MPFR.
#pragma once

// clang-format off
#include <cstdio>  // mpfr.h looks for it
#include <mpfi.h>
// clang-format on

#include <array>
#include <string>
#include <vector>

#include "base/real.hpp"
#include "number/libm.hpp"

namespace nadir {

/// Sets the precision of new intervals on this thread, while it lives.
class WorkingPrecision {
 public:
  static constexpr int low = 63;  ///< The most that MPFR's fastest code takes.
  static constexpr int medium = 191;
  static constexpr int high = 639;
  /// Enough to tell 1 + x^2 from 1 for every double x.
  static constexpr int highest = 2559;

  explicit WorkingPrecision(int bits);
  WorkingPrecision(const WorkingPrecision&) = delete;
  WorkingPrecision& operator=(const WorkingPrecision&) = delete;
  ~WorkingPrecision();

  static int bits();
  static constexpr int above(int bits) { return bits < medium ? medium : high; }

 private:
  int outer_;
};

/// Never empty, and possibly unbounded. Up to the `high` precision it never allocates.
class Interval {
 public:
  Interval() : Interval(Bits{WorkingPrecision::bits()}) {}
  Interval(double x);  // NOLINT(google-explicit-constructor): a number is an interval
  Interval(double lo, double hi);
  /// The ends are kept exactly.
  Interval(mpfr_srcptr lo, mpfr_srcptr hi);
  Interval(const Interval& other) { copy(other); }
  Interval& operator=(const Interval& other) {
    if (this != &other) copy(other);
    return *this;
  }
  ~Interval() = default;

  static Interval whole() { return {-infinity, infinity}; }
  static Interval pi();
  /// A decimal number, `pi`, `e` or `inf`, enclosed rather than rounded.
  static Interval literal(const std::string& text);

  [[nodiscard]] mpfr_srcptr lo() const { return &ends_.left; }
  [[nodiscard]] mpfr_srcptr hi() const { return &ends_.right; }
  mpfr_ptr set_lo() { return &ends_.left; }
  mpfr_ptr set_hi() { return &ends_.right; }
  [[nodiscard]] mpfi_srcptr get() const { return &ends_; }
  mpfi_ptr set() { return &ends_; }

  [[nodiscard]] Interval lower() const { return {lo(), lo()}; }
  [[nodiscard]] Interval upper() const { return {hi(), hi()}; }
  /// A single point near the middle.
  [[nodiscard]] Interval middle() const;
  [[nodiscard]] Interval width() const;
  /// The doubles that enclose it.
  [[nodiscard]] Range outward() const;
  /// The double nearest to its middle.
  [[nodiscard]] double nearest() const;

  /// 1 or -1 if every point has that sign, and 0 otherwise.
  [[nodiscard]] int sign() const;
  [[nodiscard]] bool holds_zero() const { return sign() == 0; }
  [[nodiscard]] bool is_zero() const { return mpfr_zero_p(lo()) && mpfr_zero_p(hi()); }
  [[nodiscard]] bool is_point() const { return mpfr_equal_p(lo(), hi()) != 0; }
  [[nodiscard]] bool is_bounded() const { return !mpfr_inf_p(lo()) && !mpfr_inf_p(hi()); }
  /// True if it is not 0, but too small even for MPFR, as exp(-1e30) is.
  [[nodiscard]] bool has_underflowed() const;
  [[nodiscard]] bool holds(const Interval& inner) const;
  [[nodiscard]] bool holds_an_integer() const;

 private:
  struct Bits {
    mpfr_prec_t count;
  };
  static constexpr std::size_t inline_limbs =
      (WorkingPrecision::high + GMP_NUMB_BITS - 1) / GMP_NUMB_BITS;

  explicit Interval(Bits bits) { place(bits.count); }
  mp_limb_t* storage_for(std::size_t limbs);
  void place(mpfr_prec_t bits);
  void copy(const Interval& other);

  __mpfi_struct ends_;
  std::array<mp_limb_t, 2 * inline_limbs> limbs_;
  std::vector<mp_limb_t> spilled_;
};

Interval operator-(const Interval& a);
Interval operator+(const Interval& a, const Interval& b);
Interval operator-(const Interval& a, const Interval& b);
Interval operator*(const Interval& a, const Interval& b);
/// Encloses the quotient wherever the divisor is not zero.
Interval operator/(const Interval& a, const Interval& b);
Interval square(const Interval& a);
Interval abs(const Interval& a);
Interval min(const Interval& a, const Interval& b);
Interval max(const Interval& a, const Interval& b);
Interval hull(const Interval& a, const Interval& b);
/// For intervals that overlap.
Interval intersection(const Interval& a, const Interval& b);

/// True if it holds for every pair of points.
inline bool operator<(const Interval& a, const Interval& b) {
  return mpfr_less_p(a.hi(), b.lo()) != 0;
}
inline bool operator<=(const Interval& a, const Interval& b) {
  return mpfr_lessequal_p(a.hi(), b.lo()) != 0;
}
inline bool overlap(const Interval& a, const Interval& b) { return !(a < b) && !(b < a); }

/// The range of a function that is monotone on `a`.
Interval rising(RoundedFunction function, const Interval& a);
Interval falling(RoundedFunction function, const Interval& a);
inline Interval rising(const Libm& function, const Interval& a) {
  return rising(function.rounded, a);
}
inline Interval falling(const Libm& function, const Interval& a) {
  return falling(function.rounded, a);
}

/// These three take single points.
std::array<Interval, 2> sin_cos_at(const Interval& x);
Interval power_at(const Interval& base, const Interval& exponent);
bool is_odd(const Interval& integer);

}  // namespace nadir
