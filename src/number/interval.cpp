#include "number/interval.hpp"

#include <algorithm>

namespace nadir {
namespace {

thread_local int working_bits = WorkingPrecision::low;

/// Frees the constants that MPFR caches for a thread, when the thread ends.
struct ThreadState {
  // The widest exponents keep the sign of a tail such as exp(-x^2) far beyond any double.
  ThreadState() {
    mpfr_set_emin(mpfr_get_emin_min());
    mpfr_set_emax(mpfr_get_emax_max());
  }
  ThreadState(const ThreadState&) = delete;
  ThreadState& operator=(const ThreadState&) = delete;
  ~ThreadState() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
};

/// Infinity less infinity, and the like, could be anything.
Interval checked(Interval& result) {
  if (mpfr_nan_p(result.lo())) mpfr_set_inf(result.set_lo(), -1);
  if (mpfr_nan_p(result.hi())) mpfr_set_inf(result.set_hi(), 1);
  return result;
}

mpfr_srcptr lesser(mpfr_srcptr a, mpfr_srcptr b) { return mpfr_less_p(b, a) != 0 ? b : a; }
mpfr_srcptr greater(mpfr_srcptr a, mpfr_srcptr b) { return mpfr_greater_p(b, a) != 0 ? b : a; }

/// A correctly rounded value, and the number above it unless it is exact.
void widen_upward(Interval& value, bool inexact) {
  mpfr_set(value.set_hi(), value.lo(), MPFR_RNDU);
  if (inexact) mpfr_nextabove(value.set_hi());
}

Interval between_values(RoundedFunction function, mpfr_srcptr least_at, mpfr_srcptr greatest_at) {
  Interval result;
  const bool inexact = function(result.set_lo(), least_at, MPFR_RNDD) != 0;
  if (mpfr_equal_p(least_at, greatest_at) != 0) {  // one call serves both ends
    widen_upward(result, inexact);
  } else {
    function(result.set_hi(), greatest_at, MPFR_RNDU);
  }
  return checked(result);
}

std::size_t limbs_for(mpfr_prec_t bits) {
  return static_cast<std::size_t>((bits + GMP_NUMB_BITS - 1) / GMP_NUMB_BITS);
}

}  // namespace

WorkingPrecision::WorkingPrecision(int bits) : outer_(working_bits) {
  thread_local const ThreadState state;
  working_bits = bits;
}

WorkingPrecision::~WorkingPrecision() { working_bits = outer_; }
int WorkingPrecision::bits() { return working_bits; }

mp_limb_t* Interval::storage_for(std::size_t limbs) {
  if (limbs <= inline_limbs) return limbs_.data();
  spilled_.resize(2 * limbs);
  return spilled_.data();
}

void Interval::place(mpfr_prec_t bits) {
  mp_limb_t* digits = storage_for(limbs_for(bits));
  (mpfr_custom_init_set)(&ends_.left, MPFR_ZERO_KIND, 0, bits, digits);
  (mpfr_custom_init_set)(&ends_.right, -MPFR_ZERO_KIND, 0, bits, digits + limbs_for(bits));
}

void Interval::copy(const Interval& other) {
  ends_ = other.ends_;
  const std::size_t used = limbs_for(mpfr_get_prec(lo()));
  mp_limb_t* digits = storage_for(used);
  for (mpfr_ptr end : {set_lo(), set_hi()}) {
    if (mpfr_regular_p(end)) {
      std::copy_n(static_cast<const mp_limb_t*>(mpfr_custom_get_significand(end)), used, digits);
    }
    mpfr_custom_move(end, digits);
    digits += used;
  }
}

Interval::Interval(double x) : Interval() {
  if (x == 0) return;
  const bool small_integer = std::abs(x) < 1e9 && x == std::floor(x);  // much the faster
  small_integer ? mpfr_set_si(set_lo(), static_cast<long>(x), MPFR_RNDD)
                : mpfr_set_d(set_lo(), x, MPFR_RNDD);
  mpfr_set(set_hi(), lo(), MPFR_RNDU);
}

Interval::Interval(double lo, double hi) : Interval() { mpfi_interv_d(set(), lo, hi); }

Interval::Interval(mpfr_srcptr lo, mpfr_srcptr hi)
    : Interval(Bits{std::max(mpfr_get_prec(lo), mpfr_get_prec(hi))}) {
  // MPFI wants a zero to be +0 on the left and -0 on the right, as a new interval has them.
  if (!mpfr_zero_p(lo)) mpfr_set(set_lo(), lo, MPFR_RNDD);
  if (!mpfr_zero_p(hi)) mpfr_set(set_hi(), hi, MPFR_RNDU);
}

Interval Interval::pi() {
  Interval result;
  mpfi_const_pi(result.set());
  return result;
}

Interval Interval::literal(const std::string& text) {
  if (text == "pi") return pi();
  if (text == "e") return rising(mpfr_exp, 1.0);
  if (text == "inf") return {largest, infinity};
  Interval result;
  mpfr_strtofr(result.set_lo(), text.c_str(), nullptr, 10, MPFR_RNDD);
  mpfr_strtofr(result.set_hi(), text.c_str(), nullptr, 10, MPFR_RNDU);
  return {result.lo(), result.hi()};
}

Interval Interval::middle() const {
  if (is_point()) return *this;
  Interval result;
  mpfr_add(result.set_lo(), lo(), hi(), MPFR_RNDN);
  mpfr_div_2ui(result.set_lo(), result.lo(), 1, MPFR_RNDN);
  return mpfr_nan_p(result.lo()) ? Interval() : result.lower();
}

Interval Interval::width() const { return (upper() - lower()).upper(); }

Range Interval::outward() const {
  return {mpfr_get_d(lo(), MPFR_RNDD) + 0.0, mpfr_get_d(hi(), MPFR_RNDU) + 0.0};
}

double Interval::nearest() const { return mpfr_get_d(middle().lo(), MPFR_RNDN) + 0.0; }

int Interval::sign() const {
  if (mpfr_sgn(lo()) > 0) return 1;
  return mpfr_sgn(hi()) < 0 ? -1 : 0;
}

bool Interval::has_underflowed() const {
  const Interval size = abs(*this);
  return mpfr_regular_p(size.hi()) && mpfr_get_exp(size.hi()) < mpfr_get_emin() / 2;
}

bool Interval::holds(const Interval& inner) const {
  return mpfr_lessequal_p(lo(), inner.lo()) != 0 && mpfr_lessequal_p(inner.hi(), hi()) != 0;
}

bool Interval::holds_an_integer() const {
  Interval ceiling = *this;
  mpfr_rint_ceil(ceiling.set_lo(), lo(), MPFR_RNDD);
  return mpfr_lessequal_p(ceiling.lo(), hi()) != 0;
}

Interval operator-(const Interval& a) {
  Interval result = a;
  mpfr_neg(result.set_lo(), a.hi(), MPFR_RNDD);
  mpfr_neg(result.set_hi(), a.lo(), MPFR_RNDU);
  return result;
}

Interval operator+(const Interval& a, const Interval& b) {
  Interval result;
  mpfi_add(result.set(), a.get(), b.get());
  return checked(result);
}

Interval operator-(const Interval& a, const Interval& b) {
  Interval result;
  mpfi_sub(result.set(), a.get(), b.get());
  return checked(result);
}

Interval operator*(const Interval& a, const Interval& b) {
  Interval result;
  if (!a.is_zero() && !b.is_zero()) mpfi_mul(result.set(), a.get(), b.get());
  return checked(result);
}

Interval operator/(const Interval& a, const Interval& b) {
  if (b.is_zero()) return Interval::whole();
  Interval result;
  if (a.is_zero()) return result;
  if (!b.holds_zero()) {
    mpfi_div(result.set(), a.get(), b.get());
    return checked(result);
  }
  result = Interval::whole();
  if (mpfr_zero_p(b.lo())) mpfr_ui_div(result.set_lo(), 1, b.hi(), MPFR_RNDD);
  if (mpfr_zero_p(b.hi())) mpfr_ui_div(result.set_hi(), 1, b.lo(), MPFR_RNDU);
  return a * result;
}

Interval abs(const Interval& a) {
  if (mpfr_sgn(a.lo()) >= 0) return a;
  return mpfr_sgn(a.hi()) <= 0 ? -a : hull(0.0, max(a.upper(), -a.lower()));
}

Interval square(const Interval& a) {
  const Interval size = abs(a);
  return size * size;
}

Interval min(const Interval& a, const Interval& b) {
  return {lesser(a.lo(), b.lo()), lesser(a.hi(), b.hi())};
}
Interval max(const Interval& a, const Interval& b) {
  return {greater(a.lo(), b.lo()), greater(a.hi(), b.hi())};
}
Interval hull(const Interval& a, const Interval& b) {
  return {lesser(a.lo(), b.lo()), greater(a.hi(), b.hi())};
}

Interval intersection(const Interval& a, const Interval& b) {
  return {greater(a.lo(), b.lo()), lesser(a.hi(), b.hi())};
}

Interval rising(RoundedFunction function, const Interval& a) {
  return between_values(function, a.lo(), a.hi());
}
Interval falling(RoundedFunction function, const Interval& a) {
  return between_values(function, a.hi(), a.lo());
}

std::array<Interval, 2> sin_cos_at(const Interval& x) {
  std::array<Interval, 2> at;
  const int inexact = mpfr_sin_cos(at[0].set_lo(), at[1].set_lo(), x.lo(), MPFR_RNDD);
  for (Interval& wave : at) widen_upward(wave, inexact != 0);
  return at;
}

Interval power_at(const Interval& base, const Interval& exponent) {
  Interval value;
  widen_upward(value, mpfr_pow(value.set_lo(), base.lo(), exponent.lo(), MPFR_RNDD) != 0);
  return value;
}

bool is_odd(const Interval& integer) {
  Interval half = integer;
  mpfr_div_2ui(half.set_lo(), integer.lo(), 1, MPFR_RNDN);
  return mpfr_integer_p(half.lo()) == 0;
}

}  // namespace nadir
