// One row of a table, as cells.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formula/read/formula.hpp"
#include "job/quantity.hpp"
#include "job/request.hpp"
#include "result/cell.hpp"

namespace nadir {

struct Dialect {
  static constexpr char one_column = '\n';
  static constexpr char spaces = ' ';

  bool is_json = false;
  char delimiter = ',';
  Decimal decimal = Decimal::unknown;

  /// Spreadsheets part cells with semicolons just where the comma is the decimal mark.
  [[nodiscard]] bool has_decimal_commas() const {
    return decimal == Decimal::comma || (decimal == Decimal::unknown && delimiter == ';');
  }
};

/// Where the record that starts `text` ends, or npos if a quote is still open or the line goes on.
std::size_t record_end(std::string_view text, const Dialect& dialect);

class Record {
 public:
  /// Refuses a malformed row. Cells are trimmed and unquoted, and last until the next call.
  void read_delimited(std::string_view text, const Dialect& dialect);
  /// Puts each value under its column, and the others in `extras`.
  void read_json(std::string_view text, const Names& columns);
  /// Reads a row of the table, and pads it to a cell for each column.
  void read(std::string_view text, const Dialect& dialect, const Names& columns);

  /// The number in a cell. One written otherwise, as 1,5 or 1/3, becomes plain in the cell too.
  /// `typed` is set to its exact form.
  double number(std::size_t column, const Dialect& dialect, std::string_view name,
                TypedNumber* typed = nullptr);
  /// Rewrites a cell that can only be a number with a decimal comma.
  void use_decimal_point(std::size_t column, const Dialect& dialect);

  std::vector<Verbatim> cells;
  std::vector<std::pair<std::string, Verbatim>> extras;

 private:
  std::string_view keep(std::string text) { return kept_.emplace_back(std::move(text)); }
  std::string_view take_quoted(std::string_view& rest, char delimiter);
  void clear();

  std::deque<std::string> kept_;
};

/// A number as a spreadsheet writes it, in plain form; nothing if the text is no such number.
/// Refuses one such as 1,234, which could be either of two.
std::optional<std::string> delocalised(std::string_view text, const Dialect& dialect);

}  // namespace nadir
