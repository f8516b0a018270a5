// Reads the whole of a --data file.
#pragma once

#include "batch/table.hpp"

namespace nadir {

struct DataFile {
  std::shared_ptr<const DataTable> table;
  Names headers;  ///< All of them, used or not.
};

/// Keeps the columns that `words` name. A row with no number in one of those is refused by its
/// line, or with --skip-bad-rows is skipped and counted.
DataFile read_data(const FileOptions& options, std::string_view path, Names words);

}  // namespace nadir
