#pragma once

#include <string>
#include <vector>

namespace nadir {

/// The columns of `--data` that a formula uses.
/// A column that says which group each row is in. It holds places in `labels`.
struct Grouping {
  std::string column;
  std::vector<std::string> labels;  ///< In order of first appearance.
};

struct DataTable {
  std::vector<std::string> names;
  std::vector<std::vector<double>> columns;
  std::size_t rows = 0;
  std::vector<std::string> headers = {};  ///< Of every column of the file, used or not.
  std::vector<Grouping> groupings = {};

  /// Null for a column of plain numbers.
  [[nodiscard]] const Grouping* grouping(const std::string& column) const {
    for (const Grouping& one : groupings) {
      if (one.column == column) return &one;
    }
    return nullptr;
  }
};

}  // namespace nadir
