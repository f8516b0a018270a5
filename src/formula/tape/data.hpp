#pragma once

#include <string>
#include <vector>

namespace nadir {

/// The columns of `--data` that a formula uses.
struct DataTable {
  std::vector<std::string> names;
  std::vector<std::vector<double>> columns;
  std::size_t rows = 0;
  std::vector<std::string> headers = {};  ///< Of every column of the file, used or not.
};

}  // namespace nadir
