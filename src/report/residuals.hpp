#pragma once

#include "job/job.hpp"
#include "report/layout.hpp"
#include "report/output.hpp"

namespace nadir {

/// Each row of the data of a fit, with its fitted value and its residual.
class ResidualPrinter {
 public:
  /// Refuses bad --columns.
  ResidualPrinter(const Job& job, const Style& style);
  void print(const Outcome& outcome, Output& output) const;

 private:
  const Job& job_;
  const Style& style_;
  Layout layout_;
};

}  // namespace nadir
