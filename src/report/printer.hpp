#pragma once

#include <optional>

#include "job/job.hpp"
#include "job/trace_rows.hpp"
#include "report/layout.hpp"
#include "report/output.hpp"
#include "report/progress.hpp"

namespace nadir {

/// Prints one run in any format: each row as it comes, so that no trace is held in memory, and
/// then the result.
class Printer final : public TraceRows {
 public:
  /// Refuses bad --columns. Writes nothing yet.
  Printer(const Job& job, const Style& style, Output& output);

  using TraceRows::on;
  void on(const ScalarRow& row) override;
  void on(const ScalarRowOf<Big>& row) override;
  void on(const DescentRow& row) override;
  void on(const Inspection& point) override;
  void on_progress(const ProofRow& row) override;
  void on_long_work(double seconds) override;
  [[nodiscard]] bool shows_progress() const override { return progress_.is_on_terminal(); }
  void finish(const Outcome& outcome);
  /// True if the output has the message of the result, in words.
  [[nodiscard]] bool shows_message(const Outcome& outcome) const;

 private:
  [[nodiscard]] bool nests_rows() const {
    return shows_trace_ && style_.format == Format::json && style_.columns.empty();
  }
  void take(Row cells) override;
  void write_cells(const Row& cells);
  void write_row(std::string_view text);
  void start();
  void end_search();
  void write_result_rows(const Outcome& outcome);

  const Job& job_;
  const Style& style_;
  Output& output_;
  Trace trace_;
  bool shows_trace_;
  ResultColumns result_columns_;
  Layout layout_;  ///< Of the trace if that is shown, and else of the result.
  ProgressLine progress_;
  bool started_ = false;
  std::int64_t rows_ = 0;
  std::int64_t search_rows_ = 0;  ///< In a row, up to now.
};

}  // namespace nadir
