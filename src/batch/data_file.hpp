// Reads the whole of a --data file.
#pragma once

#include "batch/table.hpp"

namespace nadir {

/// Keeps the columns that the problem names, and respells those names as plain ones. A row with no
/// number in one of them is refused by its line, or with --skip-bad-rows is skipped and counted.
/// `notes` says what was skipped or converted.
std::shared_ptr<const DataTable> read_data(Request& request, Names& notes);

}  // namespace nadir
