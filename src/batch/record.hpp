// One row of a table, as cells.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "batch/numerals.hpp"
#include "formula/read/formula.hpp"
#include "job/quantity.hpp"

#include "result/cell.hpp"

namespace nadir {

/// The first of each kind of conversion, in words.
using Conversions = std::map<Conversion, std::string>;

/// Where the record that starts `text` ends, or npos if a quote is still open or the line goes on.
std::size_t record_end(std::string_view text, const Dialect& dialect);

/// The cells of a line that may be no row at all, without the empty ones at its end. None if it is
/// malformed.
Names cells_in(std::string_view line, char delimiter);

class Record {
 public:
  /// Refuses a malformed row. Cells are trimmed and unquoted, and last until the next call.
  void read_delimited(std::string_view text, const Dialect& dialect);
  /// Puts each value under its column, and the others in `extras`.
  void read_json(std::string_view text, const Names& columns);
  /// Reads a row of the table, and pads it to a cell for each column. Refuses one whose cells
  /// cannot be given their columns.
  void read(std::string_view text, const Dialect& dialect, const Names& columns);

  /// The number in a cell. One written otherwise, as 1,5 or 1/3, becomes plain in the cell too, but
  /// for a date or a time.
  /// `typed` is set to its exact form.
  double number(std::size_t column, const Dialect& dialect, std::string_view name,
                TypedNumber* typed = nullptr);
  /// Keeps the first conversion of its kind, of `text` in the column `name`.
  void note(Conversion kind, std::string_view name, std::string_view text, std::string_view plain);

  /// Rewrites a cell that can only be a number with a decimal comma.
  void use_decimal_point(std::size_t column, const Dialect& dialect);

  std::vector<Verbatim> cells;
  std::vector<std::pair<std::string, Verbatim>> extras;
  Conversions conversions;  ///< In all the rows so far.

 private:
  std::string_view keep(std::string text) { return kept_.emplace_back(std::move(text)); }
  std::string_view take_quoted(std::string_view& rest, char delimiter);
  void clear();
  void read_among_spaces(std::string_view text, const Dialect& dialect, std::size_t count);
  bool read_aligned(std::string_view text, const std::vector<std::size_t>& cuts);
  double time_in(std::string_view text, const Timeline& timeline, std::string_view name);

  std::deque<std::string> kept_;
};

}  // namespace nadir
