#include "number/big.hpp"

#include "base/text.hpp"

#include <memory>
#include <numbers>

namespace nadir {

Big::Big(double x) {
  mpfr_init2(value_, WorkingPrecision::bits());
  mpfr_set_d(value_, x, MPFR_RNDN);
}

Big::Big(const Interval& x) : Big() {
  const Interval middle = x.middle();  // mpfr_set is a macro, which a temporary would not outlive
  mpfr_set(value_, middle.lo(), MPFR_RNDN);
}

Big::Big(const Big& other) {
  mpfr_init2(value_, mpfr_get_prec(other.value_));
  mpfr_set(value_, other.value_, MPFR_RNDN);
}

Big::Big(Big&& other) noexcept {
  mpfr_init2(value_, MPFR_PREC_MIN);
  mpfr_swap(value_, other.value_);
}

Big& Big::operator=(Big other) noexcept {
  mpfr_swap(value_, other.value_);
  return *this;
}

std::string digits_of(const Big& x, int digits, bool keeps_zeros) {
  if (mpfr_nan_p(x.get())) return "nan";
  if (mpfr_inf_p(x.get())) return x < 0 ? "-inf" : "inf";
  if (x == 0) return "0";
  mpfr_exp_t before_point = 0;
  const std::unique_ptr<char, void (*)(char*)> written(
      mpfr_get_str(nullptr, &before_point, 10, static_cast<std::size_t>(digits), x.get(),
                   MPFR_RNDN),
      mpfr_free_str);
  std::string text = written.get() + (x < 0 ? 1 : 0);
  constexpr mpfr_exp_t most_leading_zeros = 3;
  const bool is_scientific = before_point < -most_leading_zeros || before_point > digits;
  if (!is_scientific && before_point <= 0)
    text.insert(0, static_cast<std::size_t>(1 - before_point), '0');
  text.insert(is_scientific || before_point <= 0 ? 1 : static_cast<std::size_t>(before_point), ".");
  if (!keeps_zeros) text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  if (is_scientific) {
    const std::string exponent = std::to_string(std::abs(before_point - 1));
    text +=
        (before_point > 0 ? "e+" : "e-") + std::string(exponent.size() < 2 ? "0" : "") + exponent;
  }
  return x < 0 ? "-" + text : text;
}

std::string with_places(const Big& x, int places) {
  char* written = nullptr;
  if (mpfr_asprintf(&written, "%.*Rf", places, x.get()) < 0) throw std::bad_alloc();
  const std::unique_ptr<char, void (*)(char*)> owner(written, mpfr_free_str);
  return without_minus_zero(written);
}

int bits_for(int digits) {
  return static_cast<int>(std::ceil(digits * std::numbers::ln10 / std::numbers::ln2));
}

}  // namespace nadir
