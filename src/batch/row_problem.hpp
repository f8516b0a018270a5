// The problem in one row of a batch.
#pragma once

#include "batch/record.hpp"
#include "job/options.hpp"

namespace nadir {

/// The usual name of the option that a column stands for, such as `max-iter` for ` Max_Iter`, or
/// `a` or `b` for the ends of the interval. Nothing for a column that only passes through.
std::optional<std::string> option_column(std::string_view header);

struct RowProblem {
  Problem problem;
  std::size_t identity;  ///< A hash of all that describes it but the method.
};

/// The row's options over those of the command line. `options` has `option_column` of each column.
RowProblem row_problem(std::span<const Given> defaults, Record& record,
                       const std::vector<std::optional<std::string>>& options,
                       const Dialect& dialect);

}  // namespace nadir
