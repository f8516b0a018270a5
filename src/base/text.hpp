// Small helpers for UTF-8 text and numbers. None depends on the locale.
#pragma once

#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace nadir {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

/// Without the white space at either end, no-break spaces included.
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string joined(std::span<const std::string> words, std::string_view separator = ", ");

/// "1 root", "2 roots".
std::string counted(std::size_t count, std::string_view noun);

inline constexpr char32_t invalid_character = 0xFFFD;

/// Decodes the character at `at` and moves past it. A bad byte gives `invalid_character`.
char32_t next_character(std::string_view text, std::size_t& at);
void append_character(std::string& text, char32_t code);
bool is_utf8(std::string_view text);
std::size_t character_count(std::string_view text);

/// Users' text made safe to show: one line, no control characters, cut after `most` characters.
std::string printable(std::string_view text, std::size_t most = 60);

/// The candidate that `word` is most likely a misspelling of.
std::optional<std::string> likely_spelling(std::string_view word,
                                           std::span<const std::string> candidates);

/// The whole text as a finite decimal number, such as `-1.5e3`, or else NaN.
double plain_number_or_nan(std::string_view text);
/// Inline, since GCC returns an optional through memory, and a table has millions of cells.
inline std::optional<double> plain_number(std::string_view text) {
  const double x = plain_number_or_nan(text);
  return std::isnan(x) ? std::nullopt : std::optional(x);
}
/// The same, more slowly, for a C++ library whose `from_chars` reads no doubles.
std::optional<double> plain_number_by_strtod(std::string_view text);

/// The shortest digits that read back as `x`.
void append_number(std::string& text, double x);
std::string number_text(double x);

/// 0.00 for -0.00.
std::string without_minus_zero(std::string number);

/// How many digits the text of a number has, after its leading zeros.
int significant_digits(std::string_view number);

bool all_digits(std::string_view text);
/// Any character beyond ASCII counts as one.
bool has_a_letter(std::string_view text);

}  // namespace nadir
