#pragma once

#include "job/comparison.hpp"
#include "job/trace_rows.hpp"
#include "report/layout.hpp"
#include "report/output.hpp"
#include "report/progress.hpp"

namespace nadir {

/// Prints a row for each method, or with --trace every iterate of each, in long form.
class ComparisonPrinter final : public TraceRows {
 public:
  /// Refuses bad --columns. Writes nothing yet.
  ComparisonPrinter(Comparison& comparison, const Style& style, Output& output);

  /// The observer for a contestant's run; null if no trace is wanted.
  Observer* begin(const Contestant& contestant);
  void finish(std::span<const Outcome> outcomes, bool ok);

  using TraceRows::on;
  void on(const ScalarRowOf<Big>& row) override;

 private:
  ProgressLine progress_;
  void take(Row cells) override;
  [[nodiscard]] Columns summary_columns() const;

  Comparison& comparison_;
  const Style& style_;
  Output& output_;
  bool traces_;
  Layout layout_;  ///< Of the trace, if there is one.
  std::string name_;
  std::vector<std::vector<std::string>> json_traces_;
};

}  // namespace nadir
