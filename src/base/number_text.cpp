// Writes the shortest digits that read back as the same double. A batch spends much of its time
// here, so the digits come straight from fmt's Dragonbox and are laid out in place.
#include <fmt/format.h>

#include <array>
#include <cmath>
#include <cstring>

#include "base/text.hpp"

namespace nadir {
namespace {

constexpr int most_digits = 18;

constexpr std::array<char, 200> digit_pairs = [] {
  std::array<char, 200> pairs{};
  for (std::size_t i = 0; i < 100; ++i) {
    pairs[2 * i] = static_cast<char>('0' + i / 10);
    pairs[2 * i + 1] = static_cast<char>('0' + i % 10);
  }
  return pairs;
}();

void write_pair(char* at, std::uint32_t pair) {
  std::memcpy(at, &digit_pairs[std::size_t{2} * pair], 2);
}

void write_eight(char* at, std::uint32_t digits) {
  const std::uint32_t high = digits / 10'000;
  const std::uint32_t low = digits % 10'000;
  write_pair(at, high / 100);
  write_pair(at + 2, high % 100);
  write_pair(at + 4, low / 100);
  write_pair(at + 6, low % 100);
}

/// Writes a positive, finite number as Python does, but 5 without a point. It may scribble on up to
/// 48 bytes, since copies of a fixed size are the fastest.
char* write_positive(char* at, double x) {
  const auto [significand, power] = fmt::detail::dragonbox::to_decimal(x);
  std::array<char, 64> padded;
  std::memset(&padded[most_digits], '0', 32);
  write_pair(padded.data(), static_cast<std::uint32_t>(significand / 10'000'000'000'000'000));
  write_eight(&padded[2], static_cast<std::uint32_t>(significand / 100'000'000 % 100'000'000));
  write_eight(&padded[10], static_cast<std::uint32_t>(significand % 100'000'000));
  const int count = fmt::detail::count_digits(std::uint64_t{significand});
  const char* digits = padded.data() + most_digits - count;
  const int exponent = power + count - 1;

  const bool scientific = exponent < -4 || exponent >= 16;
  if (!scientific && exponent < 0) {
    std::memcpy(at, "0.000000", 8);  // NOLINT(bugprone-not-null-terminated-result)
    std::memcpy(at + 1 - exponent, digits, most_digits);
    return at + 1 - exponent + count;
  }
  const int whole = scientific ? 1 : exponent + 1;
  std::memcpy(at, digits, most_digits);
  at[whole] = '.';
  std::memcpy(at + whole + 1, digits + whole, 16);
  at += count > whole ? count + 1 : whole;
  if (!scientific) return at;
  *at++ = 'e';
  *at++ = exponent < 0 ? '-' : '+';
  const auto size = static_cast<std::uint32_t>(std::abs(exponent));
  if (size >= 100) *at++ = static_cast<char>('0' + size / 100);
  write_pair(at, size % 100);
  return at + 2;
}

}  // namespace

void append_number(std::string& text, double x) {
  if (x == 0) return text.push_back('0');
  if (!std::isfinite(x)) {
    text += std::isnan(x) ? "nan" : x < 0 ? "-inf" : "inf";
    return;
  }
  std::array<char, 64> buffer;
  buffer[0] = '-';
  const char* end = write_positive(buffer.data() + (x < 0 ? 1 : 0), std::abs(x));
  text.append(buffer.data(), static_cast<std::size_t>(end - buffer.data()));
}

std::string without_minus_zero(std::string number) {
  if (number.starts_with('-') && number.find_first_not_of("-0.") == std::string::npos)
    number.erase(0, 1);
  return number;
}

std::string number_text(double x) {
  std::string text;
  append_number(text, x);
  return text;
}

}  // namespace nadir
