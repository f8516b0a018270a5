#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <utility>

#include "base/powers_of_ten.hpp"

#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

namespace nadir {
namespace {

/// Insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      const std::size_t replace = cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, replace});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  const auto is_plain = [](char c) { return c > ' ' && is_ascii(c); };
  while (!text.empty() && !(is_plain(text.front()) && is_plain(text.back()))) {
    if (is_space(text.front())) {
      text.remove_prefix(1);
    } else if (is_space(text.back())) {
      text.remove_suffix(1);
    } else if (text.starts_with(no_break_space)) {
      text.remove_prefix(no_break_space.size());
    } else if (text.ends_with(no_break_space)) {
      text.remove_suffix(no_break_space.size());
    } else {
      break;
    }
  }
  return text;
}

bool has_a_letter(std::string_view text) {
  return std::ranges::any_of(text, [](char c) { return is_letter(c) || !is_ascii(c); });
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
    parts.push_back(trimmed(text.substr(0, end)));
    text.remove_prefix(end + 1);
  }
  parts.push_back(trimmed(text));
  return parts;
}

std::string joined(std::span<const std::string> words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) {
    if (&word != words.data()) text += separator;
    text += word;
  }
  return text;
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

char32_t next_character(std::string_view text, std::size_t& at) {
  const auto lead = static_cast<unsigned char>(text[at++]);
  if (lead < 0x80) return lead;
  if (lead < 0xC2 || lead > 0xF4) return invalid_character;
  const std::size_t more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
  if (at + more > text.size()) return invalid_character;
  char32_t code = lead & (0x3FU >> more);
  for (std::size_t i = 0; i < more; ++i) {
    const auto byte = static_cast<unsigned char>(text[at + i]);
    if ((byte & 0xC0U) != 0x80) return invalid_character;
    code = code << 6U | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 4> least = {0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < least[more] || code > 0x10FFFF || surrogate) return invalid_character;
  at += more;
  return code;
}

void append_character(std::string& text, char32_t code) {
  const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<unsigned, 4> lead = {0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[more] | code >> (6 * more));
  for (unsigned i = more; i-- > 0;) text += static_cast<char>(0x80U | (code >> (6 * i) & 0x3FU));
}

bool is_utf8(std::string_view text) {
  unsigned char any_bits = 0;
  for (const char c : text) any_bits |= static_cast<unsigned char>(c);
  if (any_bits < 0x80) return true;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t start = at;
    if (next_character(text, at) == invalid_character && at == start + 1) return false;
  }
  return true;
}

std::size_t character_count(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t at = 0; at < text.size(); ++count) next_character(text, at);
  return count;
}

std::string printable(std::string_view text, std::size_t most) {
  std::string shown;
  for (std::size_t at = 0, count = 0; at < text.size(); ++count) {
    if (count == most) return shown + "...";
    const char32_t code = next_character(text, at);
    append_character(shown, code < 0x20 || (code >= 0x7F && code < 0xA0) ? U' ' : code);
  }
  return shown;
}

std::optional<std::string> likely_spelling(std::string_view word,
                                           std::span<const std::string> candidates) {
  constexpr std::size_t longest_word = 40;
  if (word.size() > longest_word) return std::nullopt;
  const std::string lower = lower_case(word);
  std::optional<std::string> best;
  std::size_t least = word.size() <= 4 ? 2 : 3;
  for (const std::string& candidate : candidates) {
    const bool abbreviates = lower.size() >= 3 && candidate.starts_with(lower);
    const std::size_t distance = abbreviates ? 1 : edit_distance(lower, lower_case(candidate));
    if (distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

bool all_digits(std::string_view text) { return std::all_of(text.begin(), text.end(), is_digit); }

int significant_digits(std::string_view number) {
  number = number.substr(0, number.find_first_of("eE"));
  number.remove_prefix(std::min(number.find_first_of("123456789"), number.size()));
  return static_cast<int>(std::count_if(number.begin(), number.end(), is_digit));
}

std::optional<double> plain_number_by_strtod(std::string_view text) {
  static const locale_t plain_c = newlocale(LC_ALL_MASK, "C", nullptr);
  if (text.empty() || text.find_first_not_of("0123456789+-.eE") != std::string_view::npos)
    return std::nullopt;
  const std::string ended(text);
  char* end = nullptr;
  errno = 0;
  const double x = strtod_l(ended.c_str(), &end, plain_c);
  const bool is_out_of_range = std::isinf(x) || (x == 0 && errno == ERANGE);
  return *end != '\0' || is_out_of_range ? std::nullopt : std::optional(x);
}

namespace {

/// In place of an optional, whose copies would stall the processor.
constexpr double unread = std::numeric_limits<double>::quiet_NaN();

/// Rightly rounded, or `unread`. Where both are exact in doubles, one division does it (Clinger,
/// "How to read floating point numbers accurately", 1990).
double quotient(std::uint64_t digits, std::uint64_t power_of_ten) {
  if (digits >> std::numeric_limits<double>::digits == 0)
    return static_cast<double>(digits) / static_cast<double>(power_of_ten);
#ifdef __SIZEOF_INT128__
  // The whole quotient gets 62 or 63 bits, and an odd one stands for any that are left over.
  const int shift = 62 + std::countl_zero(digits) - std::countl_zero(power_of_ten);
  if (shift < 0) return unread;
  const __uint128_t top = __uint128_t{digits} << shift;
  const auto whole = static_cast<std::uint64_t>(top / power_of_ten);
  const bool is_exact = whole * power_of_ten == static_cast<std::uint64_t>(top);
  const auto unit = std::bit_cast<double>(static_cast<std::uint64_t>(1023 - shift) << 52U);
  return static_cast<double>(static_cast<std::int64_t>(whole | (is_exact ? 0U : 1U))) * unit;
#else
  return unread;
#endif
}

/// For digits that fit in 64 bits, and no exponent. Most cells are so.
double short_decimal(std::string_view text) {
  constexpr std::size_t longest = std::numeric_limits<std::uint64_t>::digits10;
  const bool is_negative = text.starts_with('-');
  text.remove_prefix(is_negative ? 1 : 0);
  if (text.empty() || text.size() > longest + 1 || !is_digit(text[0])) return unread;
  std::uint64_t digits = 0;
  std::size_t point = text.size();
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::uint64_t digit = static_cast<unsigned char>(text[at]) - std::uint64_t{'0'};
    if (digit <= 9) [[likely]] {
      digits = 10 * digits + digit;
    } else if (text[at] != '.' || std::exchange(point, at) != text.size()) {
      return unread;
    }
  }
  if (point > longest) return unread;
  const std::size_t places = point < text.size() ? text.size() - point - 1 : 0;
  const double size = quotient(digits, powers_of_ten[places]);
  return is_negative ? -size : size;
}

}  // namespace

double plain_number_or_nan(std::string_view text) {
  if (const double x = short_decimal(text); !std::isnan(x)) return x;
#ifndef __cpp_lib_to_chars
  return plain_number_by_strtod(text).value_or(unread);
#else
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  double x = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), x);
  return error == std::errc{} && end == text.data() + text.size() && std::isfinite(x) ? x : unread;
#endif
}

}  // namespace nadir
