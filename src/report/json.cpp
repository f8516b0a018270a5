#include "report/json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "number/generic.hpp"

namespace nadir {
namespace {

void append_quoted(std::string& text, std::string_view value) {
  text += '"';
  for (std::size_t at = 0; at < value.size();) {
    const char32_t code = next_character(value, at);
    if (code == U'"' || code == U'\\') text += '\\';
    if (code < 0x20) {
      text += fmt::format("\\u{:04x}", std::uint32_t{code});
    } else {
      append_character(text, code);
    }
  }
  text += '"';
}

/// JSON has no 007, +1, .5 or 5., and a label such as 007 must keep its zeros.
bool is_json_number(std::string_view text) {
  if (!plain_number(text)) return false;
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::size_t point = text.find('.');
  return is_digit(text[0]) && !(text[0] == '0' && text.size() > 1 && is_digit(text[1])) &&
         (point == std::string_view::npos ||
          (point + 1 < text.size() && is_digit(text[point + 1])));
}

struct JsonAppender {
  std::string& text;

  void operator()(std::monostate /*nothing*/) const { text += "null"; }
  void operator()(double x) const {
    std::isfinite(x) ? append_number(text, x) : (*this)(std::monostate());
  }
  void operator()(std::int64_t n) const { text += std::to_string(n); }
  void operator()(bool yes) const { text += yes ? "true" : "false"; }
  void operator()(std::string_view words) const { append_quoted(text, words); }
  void operator()(const std::string& words) const { append_quoted(text, words); }
  void operator()(const LongNumber& x) const {
    if (x.is_answer) return append_quoted(text, digits_of(x.value, x.digits, true));
    text +=
        is_finite(x.value) ? digits_of(x.value, std::numeric_limits<double>::max_digits10) : "null";
  }
  void operator()(const Verbatim& cell) const {
    if (!cell.json.empty() || is_json_number(cell.text)) {
      text += cell.json.empty() ? cell.text : cell.json;
    } else if (cell.is_number) {
      (*this)(plain_number(cell.text).value_or(NAN));
    } else {
      append_quoted(text, cell.text);
    }
  }
};

void append_value(std::string& text, const Value& value);

void append_members(std::string& text, const Fields& fields, std::string_view separator) {
  for (const NamedValue& field : fields) {
    if (&field != fields.data()) text += separator;
    append_quoted(text, field.name);
    append_value(text += ": ", field.value);
  }
}

void append_value(std::string& text, const Value& value) {
  if (const auto* cell = std::get_if<Cell>(&value.held))
    return std::visit(JsonAppender{text}, *cell);
  if (const auto* fields = std::get_if<Fields>(&value.held)) {
    append_members(text += '{', *fields, ", ");
    text += '}';
    return;
  }
  const auto& items = std::get<Values>(value.held);
  text += '[';
  for (const Value& item : items) append_value(text += &item == items.data() ? "" : ", ", item);
  text += ']';
}

}  // namespace

std::string json_of(const Value& value) {
  std::string text;
  append_value(text, value);
  return text;
}

std::string json_lines(const Fields& fields) {
  std::string text = "  ";
  append_members(text, fields, ",\n  ");
  return text;
}

std::string json_document(const Fields& fields) { return "{\n" + json_lines(fields) + "\n}\n"; }

}  // namespace nadir
