// The rows of a trace as cells. Each kind of job defines its own, beside their columns.
#pragma once

#include "problem/trace.hpp"
#include "result/fields.hpp"

namespace nadir {

Row cells_of(const ScalarRow& row);
Row cells_of(const ScalarRowOf<Big>& row, int digits);
Row cells_of(const LineRow& row);
Row cells_of(const DescentRow& row);
Row cells_of(const ProofRow& row);
Row cells_of(const Inspection& point, int digits);

// JSON holds a point as one array, where the flat formats have a column for each variable.
Fields fields_of(const DescentRow& row);
Fields fields_of(const Inspection& point, std::optional<int> digits);

/// f, with the digits of `--precision` if it has them.
Cell value_of(const Inspection& point, std::optional<int> digits);

class TraceRows : public Observer {
 public:
  /// `digits` are those of `--precision`.
  explicit TraceRows(std::optional<int> digits) : digits_(digits.value_or(0)) {}

  void on(const ScalarRow& row) override { take(cells_of(row)); }
  void on(const ScalarRowOf<Big>& row) override { take(cells_of(row, digits_)); }
  void on(const LineRow& row) override { take(cells_of(row)); }
  void on(const DescentRow& row) override { take(cells_of(row)); }
  void on(const ProofRow& row) override { take(cells_of(row)); }
  void on(const Inspection& point) override { take(cells_of(point, digits_)); }

 protected:
  virtual void take(Row cells) = 0;

 private:
  int digits_;
};

}  // namespace nadir
