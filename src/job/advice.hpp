// What a user may want to know beside a result. None of it changes the result or its counts.
#pragma once

#include "job/job.hpp"
#include "job/request.hpp"

namespace nadir {

/// A warning for each option that was given and that the job's method never reads.
Names ignored_options(const Request& request, const Job& job);

/// A better optimum, another root, or a likely slip in the formula.
Names advice_on(Job& job, const Outcome& outcome);

/// Names that were read in one way, and may have been meant in another.
Names doubtful_names(const Job& job);

}  // namespace nadir
