// The flat records that every format renders.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "number/big.hpp"

namespace nadir {

/// A cell of the input, passed through as it was written.
struct Verbatim {
  std::string_view text;
  std::string_view json = {};  ///< If it came from JSON, its value there.
  bool is_number = false;      ///< Known to be one already; saves a second look.
};

/// A number beyond the digits or the range of a double.
struct LongNumber {
  Big value;
  int digits;              ///< For CSV and TSV.
  bool is_answer = false;  ///< Then every format has them all, and JSON has them as a string.
};

using Cell = std::variant<std::monostate, double, std::int64_t, bool, std::string_view, std::string,
                          Verbatim, LongNumber>;
using Row = std::vector<Cell>;

template <class T>
Cell optional_cell(const std::optional<T>& value) {
  return value ? Cell(*value) : Cell();
}
inline Cell number_or_nothing(double x) { return std::isnan(x) ? Cell() : Cell(x); }

enum class Look {
  number,  ///< With the table's digits.
  brief,   ///< A number of which a table shows a few digits.
  count,
  text,
};

struct Column {
  std::string name;
  Look look = Look::number;
  /// A table that is too wide drops the highest ranks first, and never shows `hidden`.
  int rank = 0;
  std::size_t width = 0;  ///< In a table; 0 for that of its look.

  // The rest are for a table alone.
  std::string title = {};  ///< Empty for its name.
  int place = 0;           ///< Lower places come first.
  int digits = 0;          ///< 0 for those of its look.

  bool lags = false;  ///< It shows the cell of the row before, where that has one.

  std::string variable = {};  ///< For x, the name that the user gave it.

  static constexpr int hidden = 100;
};

using Columns = std::vector<Column>;

}  // namespace nadir
