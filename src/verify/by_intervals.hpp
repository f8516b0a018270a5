#pragma once

#include "probe/candidate.hpp"
#include "probe/grounds.hpp"
#include "problem/run.hpp"

namespace nadir {

/// What `verify` and `verify_tail` judge, for a formula.
ScalarReport check_by_intervals(Run& run, const Candidate& candidate);
ScalarReport tail_by_intervals(Run& run, double x);

}  // namespace nadir
