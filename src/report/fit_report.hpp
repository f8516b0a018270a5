// What only a fit prints.
#pragma once

#include "job/job.hpp"
#include "report/json.hpp"
#include "report/output.hpp"
#include "report/result_text.hpp"

namespace nadir {

/// Each parameter with its value and its standard error.
std::string parameter_table(const Job& job, const DescentResult& result, const Style& style);
void add_fit_lines(Listing& lines, const Job& job, const DescentResult& result);

/// For --residuals.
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
