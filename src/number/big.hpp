// A floating-point number of any precision, over MPFR.
#pragma once

#include <compare>

#include "number/interval.hpp"

namespace nadir {

/// Each result is rounded to the working precision, and a copy keeps its own.
class Big {
 public:
  Big(double x = 0);  // NOLINT(google-explicit-constructor): it stands in for a double
  /// The middle.
  explicit Big(const Interval& x);
  Big(const Big& other);
  Big(Big&& other) noexcept;
  Big& operator=(Big other) noexcept;
  ~Big() { mpfr_clear(value_); }

  [[nodiscard]] mpfr_srcptr get() const { return value_; }
  [[nodiscard]] Interval as_interval() const { return {value_, value_}; }

  template <class Function, class... Operands>
  static Big of(Function function, const Operands&... operands) {
    Big result;
    function(result.value_, operands.value_..., MPFR_RNDN);
    return result;
  }

  friend Big operator-(const Big& a) { return of(mpfr_neg, a); }
  friend Big operator+(const Big& a, const Big& b) { return of(mpfr_add, a, b); }
  friend Big operator-(const Big& a, const Big& b) { return of(mpfr_sub, a, b); }
  friend Big operator*(const Big& a, const Big& b) { return of(mpfr_mul, a, b); }
  friend Big operator/(const Big& a, const Big& b) { return of(mpfr_div, a, b); }
  friend bool operator==(const Big& a, const Big& b) {
    return mpfr_equal_p(a.value_, b.value_) != 0;
  }
  friend std::partial_ordering operator<=>(const Big& a, const Big& b) {
    if (mpfr_unordered_p(a.value_, b.value_) != 0) return std::partial_ordering::unordered;
    return mpfr_cmp(a.value_, b.value_) <=> 0;
  }

 private:
  mpfr_t value_;
};

/// To this many significant digits, laid out as `%g` does. With `keeps_zeros`, all are shown.
std::string digits_of(const Big& x, int digits, bool keeps_zeros = false);
/// With so many digits after the decimal point.
std::string with_places(const Big& x, int places);

/// Enough bits for this many decimal digits.
int bits_for(int digits);

}  // namespace nadir
