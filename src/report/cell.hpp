// The flat records that every format renders.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace nadir {

/// A cell of the input, passed through as it was written.
struct Verbatim {
  std::string_view text;
  std::string_view json = {};  ///< If it came from JSON, its value there.
  bool is_number = false;      ///< Known to be one already; saves a second look.
};

using Cell = std::variant<std::monostate, double, std::int64_t, bool, std::string_view, std::string,
                          Verbatim>;
using Row = std::vector<Cell>;

template <class Value>
Cell optional_cell(const std::optional<Value>& value) {
  return value ? Cell(*value) : Cell();
}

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

  static constexpr int hidden = 100;
};

using Columns = std::vector<Column>;

}  // namespace nadir
