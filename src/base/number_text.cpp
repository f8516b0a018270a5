// Writes the shortest digits that read back as the same double. A batch spends much of its time
// here, so the digits come straight from fmt's Dragonbox and are laid out in place.
#include <fmt/format.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

#include "base/powers_of_ten.hpp"
#include "base/text.hpp"

namespace nadir {
namespace {

constexpr int most_digits = 17;

/// The characters of eight digits, in the order of memory. Each step halves every group at once.
std::uint64_t eight_characters(std::uint64_t digits) {
  const auto halved = [](std::uint64_t groups, std::uint64_t high, std::uint64_t base,
                         unsigned bits) {
    const std::uint64_t low = groups - base * high;
    return std::endian::native == std::endian::little ? high | low << bits : high << bits | low;
  };
  const std::uint64_t fours = halved(digits, digits / 10'000, 10'000, 32);
  // 10486 / 2^20 and 103 / 2^10 are near enough to 1/100 and 1/10 for numbers so short.
  const std::uint64_t twos = halved(fours, fours * 10'486 >> 20U & 0x7F'0000'007FU, 100, 16);
  const std::uint64_t ones = halved(twos, twos * 103 >> 10U & 0x000F'000F'000F'000FU, 10, 8);
  return ones | 0x3030'3030'3030'3030U;
}

/// Writes the `count` digits of a number, and then zeros up to `most_digits`.
void write_digits(char* at, std::uint64_t number, int count) {
  const std::uint64_t padded =
      number * powers_of_ten[static_cast<std::size_t>(most_digits - count)];
  const std::uint64_t high = eight_characters(padded / powers_of_ten[8] % powers_of_ten[8]);
  const std::uint64_t low = eight_characters(padded % powers_of_ten[8]);
  at[0] = static_cast<char>('0' + padded / powers_of_ten[16]);
  std::memcpy(at + 1, &high, sizeof high);
  std::memcpy(at + 1 + sizeof high, &low, sizeof low);
}

/// Writes a positive, finite number as Python does, but 5 without a point. It may scribble past the
/// end that it returns.
char* write_positive(char* at, double x) {
  const auto [significand, power] = fmt::detail::dragonbox::to_decimal(x);
  const int count = fmt::detail::count_digits(std::uint64_t{significand});
  const int exponent = power + count - 1;

  const bool scientific = exponent < -4 || exponent >= 16;
  if (!scientific && exponent < 0) {
    std::memcpy(at, "0.000000", 8);  // NOLINT(bugprone-not-null-terminated-result)
    write_digits(at + 1 - exponent, significand, count);
    return at + 1 - exponent + count;
  }
  // The whole part moves one place to the left, to make room for the point.
  const int whole = scientific ? 1 : exponent + 1;
  write_digits(at + 1, significand, count);
  at[0] = std::exchange(at[1], '.');
  for (int i = 1; i < whole; ++i) std::swap(at[i], at[i + 1]);
  at += count > whole ? count + 1 : whole;
  if (!scientific) return at;
  *at++ = 'e';
  *at++ = exponent < 0 ? '-' : '+';
  const auto size = static_cast<std::uint32_t>(std::abs(exponent));
  if (size >= 100) *at++ = static_cast<char>('0' + size / 100);
  *at++ = static_cast<char>('0' + size / 10 % 10);
  *at++ = static_cast<char>('0' + size % 10);
  return at;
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
