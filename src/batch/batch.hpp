#pragma once

#include <optional>

#include "batch/profile.hpp"
#include "batch/row_writer.hpp"
#include "report/output.hpp"

namespace nadir {

/// A file with one problem in each row.
class Batch {
 public:
  /// Refuses a file that it cannot make sense of. `defaults` are the options as they were typed,
  /// which each row takes as far as its command has a use for them. Both must outlive it.
  Batch(const Request& request, std::span<const Given> defaults, std::string_view path);

  /// True if every row was solved.
  bool run(Output& output);

  [[nodiscard]] const TableReader& table() const { return table_; }
  /// Of the rows that have run, under --profile.
  [[nodiscard]] const Profile& profile() const { return profile_; }

 private:
  class Solver;

  const Request& request_;
  std::span<const Given> defaults_;
  Style row_style_;  ///< Under --profile the rows are not shown, and --columns is not about them.
  std::size_t threads_;
  TableReader table_;
  std::optional<RowWriter> writer_;
  Profile profile_;
  std::optional<std::size_t> method_column_;  ///< Among the output's first columns.
};

}  // namespace nadir
