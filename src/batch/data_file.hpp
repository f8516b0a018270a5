// Reads the whole of a --data file.
#pragma once

#include "batch/table.hpp"

namespace nadir {

/// Keeps the columns that `words` name. A row with no number in one of those is refused by its
/// line, or with --skip-bad-rows is skipped and counted.
std::shared_ptr<const DataTable> read_data(const FileOptions& options, std::string_view path,
                                           Names words);

}  // namespace nadir
