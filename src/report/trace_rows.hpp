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
  void on(const ScalarRow& row) override;
  void on(const LineRow& row) override;
  void on(const DescentRow& row) override;
  void on(const ProofRow& row) override;
  void on(const Inspection& point) override;

 protected:
  virtual void take(Row& cells) = 0;
};

}  // namespace nadir
