// A book's stopping rule, typed as a formula.
#pragma once

#include "job/job.hpp"

namespace nadir {

/// `text` may use the numbers among the trace's columns, and the job's parameters. The job must
/// outlive the rule.
std::unique_ptr<StoppingRule> read_until(const std::string& text, const Columns& columns,
                                         const Job& job);

}  // namespace nadir
