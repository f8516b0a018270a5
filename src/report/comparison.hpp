#pragma once

#include "job/comparison.hpp"
#include "job/trace_rows.hpp"
#include "report/layout.hpp"
#include "report/output.hpp"
#include "report/progress.hpp"

namespace nadir {

/// Prints a row for each run, or with --trace every iterate of each, in long form.
class ComparisonPrinter final : public TraceRows {
 public:
  /// Refuses bad --columns. Writes nothing yet.
  ComparisonPrinter(Comparison& comparison, const Style& style, Output& output);

  /// The observer for a contestant's run; null if no trace is wanted.
  Observer* begin(const Contestant& contestant);
  /// Once the references are settled.
  void finish(bool ok);

  using TraceRows::on;
  void on(const ScalarRow& row) override;
  void on(const ScalarRowOf<Big>& row) override;
  void on(const DescentRow& row) override;

 private:
  /// A row of a trace, with the iterate that its error is of.
  struct Iterate {
    Row cells;
    std::variant<Vector, Big> x;
  };
  struct RunTrace {
    const Contestant* contestant;
    std::vector<Iterate> held = {};
    Names json = {};
  };

  void take(Row cells) override;
  void write_row(RunTrace& trace, Row cells);
  void write_held_rows(RunTrace& trace);
  void write_answers();
  [[nodiscard]] Columns summary_columns() const;
  [[nodiscard]] Columns with_swept(Columns columns) const;
  [[nodiscard]] Row with_values(const Contestant& contestant, Row cells) const;
  [[nodiscard]] std::string json_result(std::size_t run, const Fields& measures);

  Comparison& comparison_;
  const Style& style_;
  Output& output_;
  bool traces_;
  /// Without --solution, the errors in a trace are known only when the runs have ended.
  bool holds_rows_;
  Columns trace_columns_;  ///< Without the swept parameters.
  Layout layout_;          ///< Of the trace, if there is one.
  ProgressLine progress_;
  std::vector<RunTrace> runs_;
  std::variant<Vector, Big> x_;  ///< Of the row that is being taken.
};

}  // namespace nadir
