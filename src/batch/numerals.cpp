#include "batch/numerals.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "formula/read/unicode.hpp"
#include "job/quantity.hpp"

namespace nadir {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// The whole part without its separators, if they stand between groups of three digits.
std::optional<std::string> ungrouped(std::string_view whole) {
  std::string digits;
  const std::size_t first = whole.find_first_of(".,' ");
  if (first != nowhere &&
      (first == 0 || first > 3 || whole[0] == '0' || (whole.size() - first) % 4 != 0))
    return std::nullopt;
  for (std::size_t at = 0; at < whole.size(); ++at) {
    const bool separator = first != nowhere && at >= first && (at - first) % 4 == 0;
    if (separator ? whole[at] != whole[first] : !is_digit(whole[at])) return std::nullopt;
    if (!separator) digits += whole[at];
  }
  return digits;
}

bool strip(std::string_view& text, std::string_view front, std::string_view back) {
  if (text.size() <= front.size() + back.size() || !text.starts_with(front) ||
      !text.ends_with(back))
    return false;
  text = trimmed(text.substr(front.size(), text.size() - front.size() - back.size()));
  return true;
}

bool strip_currency(std::string_view& text) {
  static const std::vector<std::string_view> signs =
      split("US$ R$ $ € £ ¥ ￥ ₹ ₩ ₽ ₺ ₪ USD EUR GBP CHF JPY", ' ');
  return std::ranges::any_of(
      signs, [&](std::string_view sign) { return strip(text, sign, "") || strip(text, "", sign); });
}

/// A number with all but its digits and their separators taken off.
struct Bare {
  std::string digits;
  bool is_negative = false;
  std::optional<double> exponent = {};
  Conversion conversion = Conversion::none;

  /// Its decimal mark, if its last point or comma is one.
  [[nodiscard]] std::optional<std::string> with_mark(bool has_one) const {
    const std::size_t mark = has_one ? digits.find_last_of(".,") : nowhere;
    const std::string fraction = mark == nowhere ? "" : digits.substr(mark + 1);
    const std::optional<std::string> whole = ungrouped(std::string_view(digits).substr(0, mark));
    if (!whole || (mark != nowhere && digits.find(digits[mark]) != mark)) return std::nullopt;
    const double power = exponent.value_or(0) - (conversion == Conversion::percent ? 2 : 0);
    const std::string plain =
        fmt::format("{}{}{}{}{}", is_negative ? "-" : "", *whole, mark == nowhere ? "" : ".",
                    fraction, power == 0 ? "" : fmt::format("e{:.0f}", power));
    return plain_number(plain) ? std::optional(plain) : std::nullopt;
  }

  [[nodiscard]] MarkEvidence evidence() const {
    const std::size_t last = digits.find_last_of(".,");
    if (last == nowhere) return {};
    const bool is_point = digits[last] == '.';
    const bool may_group = !exponent && with_mark(false);
    if (with_mark(true)) return {is_point ? Decimal::point : Decimal::comma, !may_group};
    return may_group ? MarkEvidence{is_point ? Decimal::comma : Decimal::point, true}
                     : MarkEvidence();
  }
};

std::optional<Bare> bare_number(std::string_view typed) {
  if (std::ranges::none_of(typed, is_digit) && std::ranges::all_of(typed, is_ascii))
    return std::nullopt;
  const std::string spelt =
      std::ranges::all_of(typed, is_ascii) ? std::string(typed) : spell_out(typed).text;
  std::string_view text = trimmed(spelt);
  Bare bare;
  bool has_sign = false;
  bool has_unit = false;
  // A currency's sign stands on either side of a minus or of accountants' brackets.
  while (!text.empty() && !(is_digit(text.front()) && is_digit(text.back()))) {
    if (!has_sign && strip(text, "(", ")")) {
      has_sign = bare.is_negative = true;
      if (bare.conversion != Conversion::percent) bare.conversion = Conversion::negative;
    } else if (!has_sign && (text[0] == '-' || text[0] == '+')) {
      has_sign = true;
      bare.is_negative = text[0] == '-';
      text.remove_prefix(1);
    } else if (!has_sign && strip(text, "", "-")) {
      has_sign = bare.is_negative = true;
      if (!has_unit) bare.conversion = Conversion::negative;
    } else if (!has_unit && strip(text, "", "%")) {
      has_unit = true;
      bare.conversion = Conversion::percent;
    } else if (!has_unit && strip_currency(text)) {
      has_unit = true;
      if (bare.conversion == Conversion::none) bare.conversion = Conversion::currency;
    } else {
      break;
    }
  }
  if (const std::size_t letter = text.find_first_of("eEdD"); letter != nowhere) {
    std::string_view power = text.substr(letter + 1);
    const bool is_signed = power.starts_with('+') || power.starts_with('-');
    // Fortran writes 1.0D+00, and 3D4 is more likely a name.
    const bool is_fortran = text[letter] == 'd' || text[letter] == 'D';
    if (!all_digits(power.substr(is_signed ? 1 : 0)) ||
        (is_fortran && !is_signed && text.find('.') == nowhere))
      return std::nullopt;
    bare.exponent = plain_number(power);
    if (!bare.exponent) return std::nullopt;
    text = text.substr(0, letter);
  }
  if (text.find_first_not_of("0123456789.,' ") != nowhere || text.ends_with(','))
    return std::nullopt;
  bare.digits = text;
  return bare;
}

}  // namespace

MarkEvidence mark_in(std::string_view text) {
  const std::optional<Bare> bare =
      text.find_first_of(".,") == nowhere ? std::nullopt : bare_number(text);
  return bare ? bare->evidence() : MarkEvidence();
}

std::optional<Numeral> read_numeral(std::string_view text, const Dialect& dialect) {
  const std::optional<Bare> bare = bare_number(text);
  if (!bare) return std::nullopt;
  const auto [mark, is_sure] = bare->evidence();
  const bool is_other = mark != Decimal::unknown && mark != dialect.decimal;
  if (is_other &&
      (is_sure ? dialect.basis == Basis::assumed
               : dialect.decimal == Decimal::unknown || dialect.basis == Basis::assumed)) {
    throw Ambiguity(fmt::format(
        is_sure ? fmt::runtime("'{}' shows that the numbers above it may have thousands "
                               "separators; add --decimal comma or --decimal point")
                : fmt::runtime("'{}' could have a decimal mark or a thousands separator; add "
                               "--decimal comma or --decimal point"),
        printable(text)));
  }
  const bool is_grouped = is_other && !is_sure;
  std::optional<std::string> plain = is_grouped ? std::nullopt : bare->with_mark(true);
  if (!plain) plain = bare->with_mark(false);
  if (!plain) return std::nullopt;
  const bool is_notable =
      is_grouped && dialect.basis != Basis::stated && bare->conversion == Conversion::none;
  return Numeral{std::move(*plain), is_notable ? Conversion::thousands : bare->conversion};
}

bool mimics_arithmetic(std::string_view text) {
  if (is_month_and_year(text) || read_moment(text)) return true;
  const std::string plain = spell_out(text).text;
  bool has_a_name = false;
  bool joins = std::ranges::count(plain, '/') > 1;
  char before = '^';  // after which a sign belongs to its number
  bool is_after_a_space = false;
  for (std::size_t at = 0; at < plain.size(); ++at) {
    const char c = plain[at];
    if (c == ' ' || c == token_break) {
      is_after_a_space = true;
      continue;
    }
    const bool follows_a_digit = is_digit(before) || before == '.';
    const bool is_exponent = follows_a_digit && (c == 'e' || c == 'E') &&
                             (at + 1 == plain.size() || !is_letter(plain[at + 1]));
    // 1 1/2 is no product, and 2e no multiple of Euler's number.
    if ((follows_a_digit && is_after_a_space && is_digit(c)) ||
        (is_exponent && at + 1 == plain.size()))
      return true;
    has_a_name = has_a_name || (!is_exponent && (is_letter(c) || !is_ascii(c)));
    joins = joins || ((c == '+' || c == '-' || depth_change(c) > 0) &&
                      std::string_view("^(").find(before) == nowhere);
    before = is_exponent ? '^' : c;
    is_after_a_space = false;
  }
  return !has_a_name && (joins || depth_change(plain.empty() ? ' ' : plain[0]) > 0);
}

std::optional<double> formula_value(std::string_view text) try {
  if (mimics_arithmetic(text) || text.find_first_of("<>=!?:;&|") != nowhere) return std::nullopt;
  return Quantity("", text, {}).value({});
} catch (const InputError&) {
  return std::nullopt;
}

CellShape shape_of(std::string_view cell) {
  static const std::vector<std::string_view> missing =
      split("na n/a n.a. nan null none nil missing inf -inf - -- ? . * – —", ' ');
  if (cell.empty()) return CellShape::empty;
  if (plain_number(cell)) return CellShape::value;
  const std::optional<Bare> bare = bare_number(cell);
  if ((bare && (bare->with_mark(true) || bare->with_mark(false))) || read_moment(cell))
    return CellShape::value;
  if (cell.starts_with('#') || std::ranges::count(missing, lower_case(cell)) > 0)
    return CellShape::missing;
  const std::size_t first = cell.find_first_not_of("+-.<>");
  return first != nowhere && is_digit(cell[first]) ? CellShape::malformed : CellShape::word;
}

}  // namespace nadir
