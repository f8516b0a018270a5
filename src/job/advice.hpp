// What a user may want to know beside a result. None of it changes the result or its counts.
#pragma once

#include "job/job.hpp"
#include "job/placement.hpp"

namespace nadir {

/// A warning for each option that was given and that the job's method never reads.
Names ignored_options(const Request& request, const Job& job);

/// A better optimum, another root, or a likely slip in the formula.
Names advice_on(const Job& job, const Outcome& outcome);

// Brief proofs that look beyond a local answer, for `JobKind::hint`.
std::optional<std::string> other_root(const Job& job, const Outcome& outcome);
std::optional<std::string> better_point(const Job& job, const Outcome& outcome);
std::optional<std::string> better_point_in_box(const Job& job, const Placement& placement,
                                               const Outcome& outcome);

/// Names that were read in one way, and may have been meant in another.
Names ambiguous_names(const Job& job);

}  // namespace nadir
