// What sweeps and batches share: opening the table, and printing the pieces with their tally.
#pragma once

#include "batch/pool.hpp"
#include "job/request.hpp"
#include "report/layout.hpp"
#include "report/output.hpp"
#include "report/progress.hpp"

namespace nadir {

TableReader open_table(const FileOptions& options, std::string_view path, HeaderRule rule);

/// Refuses an output that would overwrite the input, or feed it.
void protect_input(const TableReader& table, const Output& output);

/// `--jobs`, or the cores that this process may use.
std::size_t thread_count(const RowOptions& options);

class RowStream {
 public:
  /// With no header, nothing is printed and the rows are only counted.
  RowStream(Output& output, const Style& style, Command command,
            const std::optional<std::string>& header);

  void deliver(Piece& piece);
  /// Ends the output, reports failures on stderr, and returns true if there were none.
  bool finish();
  [[nodiscard]] std::int64_t rows() const { return rows_; }
  [[nodiscard]] const Conversions& conversions() const { return conversions_; }

 private:
  Output& output_;
  bool prints_, as_document_;
  std::string_view end_;  ///< Of the table.
  ProgressLine progress_;
  std::int64_t rows_ = 0, failed_ = 0;
  bool has_text_ = false;
  std::vector<std::string> complaints_;
  std::string lost_key_;
  Conversions conversions_;
};

}  // namespace nadir
