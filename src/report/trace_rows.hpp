#pragma once

#include "job/job.hpp"
#include "report/cell.hpp"

namespace nadir {

/// The columns of a job's trace; for `eval`, of its points.
Columns trace_columns(const Job& job);

/// A variable's column, renamed if another column has its name.
std::string variable_column(const std::string& variable, const Columns& others);

/// Turns each kind of row into cells, in the order of `trace_columns`.
class TraceRows : public Observer {
 public:
  /// `digits` are those of `--precision`.
  explicit TraceRows(std::optional<int> digits) : digits_(digits.value_or(0)) {}

  void on(const ScalarRow& row) override;
  void on(const ScalarRowOf<Big>& row) override;
  void on(const LineRow& row) override;
  void on(const DescentRow& row) override;
  void on(const ProofRow& row) override;
  void on(const Inspection& point) override;

 protected:
  virtual void take(Row& cells) = 0;

 private:
  int digits_;
};

/// How far a run in high precision has come.
std::string progress_text(std::string_view method, const ScalarRowOf<Big>& row);

}  // namespace nadir
