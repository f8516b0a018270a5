// The --cache file: a CSV of each point at which a command has run.
#pragma once

#include <map>

#include "base/descriptor.hpp"
#include "formula/read/formula.hpp"

namespace nadir {

/// Its columns are the names, `fx` and `command`. Several runs may share one file at once.
class ValueCache {
 public:
  /// Makes the file if there is none. Refuses one that is not this command's, and leaves it whole.
  ValueCache(std::string path, const Names& names, std::string_view command);

  [[nodiscard]] std::optional<double> find(const std::vector<double>& point) const;
  /// The row is in the file when this returns.
  void add(const std::vector<double>& point, double value);

 private:
  void load();
  /// False if the line is no row of this command.
  bool read_row(std::string_view line);
  void append(std::string_view text) const;
  [[noreturn]] void fail(std::string_view doing) const;

  std::string path_, header_, command_;
  std::size_t columns_;
  Descriptor file_;
  std::map<std::vector<double>, double> values_;
};

}  // namespace nadir
