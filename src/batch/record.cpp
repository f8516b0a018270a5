#include "batch/record.hpp"

#include <algorithm>
#include <cmath>

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/spreadsheet.hpp"
#include "base/text.hpp"
#include "formula/read/unicode.hpp"
#include "job/quantity.hpp"

namespace nadir {
namespace {

constexpr std::size_t npos = std::string_view::npos;

/// The whole part without its separators, if they stand between groups of three digits.
std::optional<std::string> ungrouped(std::string_view whole) {
  std::string digits;
  const std::size_t first = whole.find_first_of(".,' ");
  if (first != npos &&
      (first == 0 || first > 3 || whole[0] == '0' || (whole.size() - first) % 4 != 0))
    return std::nullopt;
  for (std::size_t at = 0; at < whole.size(); ++at) {
    const bool separator = first != npos && at >= first && (at - first) % 4 == 0;
    if (separator ? whole[at] != whole[first] : !is_digit(whole[at])) return std::nullopt;
    if (!separator) digits += whole[at];
  }
  return digits;
}

/// Where the decimal mark of a number without sign or exponent is, or npos if it has none.
std::size_t decimal_mark(std::string_view body, const Dialect& dialect) {
  const std::size_t last = body.find_last_of(".,");
  if (last == npos || body.find(body[last]) != last) return npos;
  const bool could_group = body.find_first_of(".,' ") == last && ungrouped(body).has_value();
  if (!could_group) return last;
  if (dialect.decimal != Decimal::unknown)
    return (dialect.decimal == Decimal::comma) == (body[last] == ',') ? last : npos;
  if ((body[last] == ',') == (dialect.delimiter == ';')) return last;
  refuse(
      "'{}' could have a decimal mark or a thousands separator; add --decimal comma or --decimal "
      "point",
      body);
}

}  // namespace

std::size_t record_end(std::string_view text, const Dialect& dialect) {
  const std::size_t line_end = text.find('\n');
  if (dialect.is_json || text.substr(0, line_end).find('"') == npos || text.starts_with('#'))
    return line_end;
  bool quoted = false;
  bool may_open = true;  // at the start of a cell, or just after a closing quote
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '"' && (quoted || may_open)) {
      may_open = quoted;
      quoted = !quoted;
    } else if (!quoted) {
      if (c == '\n') return at;
      may_open = c == dialect.delimiter || (may_open && c == ' ');
    }
  }
  return npos;
}

std::optional<std::string> delocalised(std::string_view text, const Dialect& dialect) {
  const std::string plain = spell_out(text).text;
  std::string_view body = trimmed(plain);
  const std::string sign = body.starts_with('-') ? "-" : "";
  if (body.starts_with('-') || body.starts_with('+')) body.remove_prefix(1);
  const std::string exponent(body.substr(std::min(body.find_first_of("eE"), body.size())));
  body.remove_suffix(exponent.size());
  if (body.find_first_not_of("0123456789.,' ") != npos) return std::nullopt;
  const std::size_t mark = decimal_mark(body, dialect);
  const std::optional<std::string> whole = ungrouped(body.substr(0, mark));
  if (!whole) return std::nullopt;
  std::string number =
      sign + *whole + (mark == npos ? "" : "." + std::string(body.substr(mark + 1))) + exponent;
  return plain_number(number) ? std::optional(number) : std::nullopt;
}

void Record::clear() {
  cells.clear();
  extras.clear();
  if (!kept_.empty()) kept_.clear();
}

/// `rest` starts at the opening quote, and is left at the delimiter.
std::string_view Record::take_quoted(std::string_view& rest, char delimiter) {
  std::string cell;
  do {
    const std::size_t close = rest.find('"', 1);
    if (close == npos) refuse("a quote is never closed");
    cell.append(rest.substr(1, close));
    rest.remove_prefix(close + 1);
  } while (rest.starts_with('"'));
  cell.pop_back();
  const std::size_t end = std::min(rest.find(delimiter), rest.size());
  if (!trimmed(rest.substr(0, end)).empty())
    refuse("there is text after the closing quote of '{}'", printable(cell));
  rest.remove_prefix(end);
  return keep(std::move(cell));
}

void Record::read_delimited(std::string_view text, const Dialect& dialect) {
  clear();
  const bool by_spaces = dialect.delimiter == Dialect::spaces;
  if (by_spaces) text = trimmed(text);
  while (true) {
    while (text.starts_with(' ') || (by_spaces && text.starts_with('\t'))) text.remove_prefix(1);
    std::string_view cell;
    if (text.starts_with('"')) {
      cell = take_quoted(text, dialect.delimiter);
    } else {
      cell = text.substr(0, by_spaces ? text.find_first_of(" \t") : text.find(dialect.delimiter));
      text.remove_prefix(cell.size());
    }
    cells.push_back({without_guard(trimmed(cell))});
    if (text.empty()) return;
    if (cells.size() >= limits::columns)
      refuse("the row has more than the limit of {} columns", limits::columns);
    text.remove_prefix(1);
  }
}

void Record::read(std::string_view text, const Dialect& dialect, const Names& columns) {
  if (dialect.is_json) return read_json(text, columns);
  read_delimited(text, dialect);
  while (cells.size() > columns.size() && cells.back().text.empty()) cells.pop_back();
  if (cells.size() > columns.size()) {
    refuse(
        "the row has {} cells, but the header has {}; put a cell that holds '{}' in double quotes",
        cells.size(), columns.size(), dialect.delimiter);
  }
  cells.resize(columns.size());
}

double Record::number(std::size_t column, const Dialect& dialect, std::string_view name,
                      TypedNumber* typed) {
  Verbatim& cell = cells[column];
  if (typed != nullptr) *typed = {cell.text};
  const bool may_group = dialect.has_decimal_commas() && !dialect.is_json;
  if (const std::optional<double> plain = may_group ? std::nullopt : plain_number(cell.text)) {
    cell.is_number = true;
    return *plain;
  }
  if (cell.text.empty()) refuse("the cell of {} is empty", name);
  if (cell.text.starts_with('(') && cell.text.ends_with(')') &&
      is_digit(cell.text[cell.text.size() - 2]) && cell.text.find_first_of("+-*/^") == npos) {
    refuse("{} is '{}'; write a negative number with a minus sign", name, printable(cell.text));
  }
  std::optional<double> value;
  if (const std::optional<std::string> plain = delocalised(cell.text, dialect)) {
    value = plain_number(*plain);
    if (typed != nullptr) *typed = {keep(*plain)};
  } else if (std::count(cell.text.begin(), cell.text.end(), '/') < 2 &&
             cell.text.find('-', 1) == npos) {  // not a date
    try {
      value = Quantity(name, cell.text, {}).value({});
      if (typed != nullptr) typed->is_formula = true;
    } catch (const InputError&) {
      value.reset();
    }
  }
  if (!value) refuse("{} is '{}', which is not a number", name, printable(cell.text));
  cell = {keep(number_text(*value)), {}, true};
  return *value;
}

void Record::use_decimal_point(std::size_t column, const Dialect& dialect) {
  Verbatim& cell = cells[column];
  if (!dialect.has_decimal_commas() || cell.is_number ||
      std::count(cell.text.begin(), cell.text.end(), ',') != 1)
    return;
  if (std::optional<std::string> plain = delocalised(cell.text, dialect))
    cell = {keep(std::move(*plain)), {}, true};
}

}  // namespace nadir
