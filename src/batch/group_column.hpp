// Reads a column that says which group each row is in.
#pragma once

#include "batch/record.hpp"

namespace nadir {

class GroupColumn {
 public:
  /// A number that stands for the group of a cell. 1 and 1.0 are one group.
  double code(Record& record, std::size_t place, const Dialect& dialect, const std::string& name);

  /// Rewrites the codes of the rows that were kept as places in the labels that it returns. Where
  /// each row has a number of its own there are no groups, and the numbers take their place.
  [[nodiscard]] Names settle(Vector& codes) const;

 private:
  struct Group {
    std::string label;
    std::optional<double> number;
  };

  std::vector<Group> groups_;
  std::map<std::string, std::size_t, std::less<>> by_text_;
  std::map<double, std::size_t> by_number_;
};

}  // namespace nadir
