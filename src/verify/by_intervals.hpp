#pragma once

#include "verify/scalar.hpp"

namespace nadir {

/// `verify` and `verify_tail`, for a formula.
Ending verify_by_intervals(Run& run, const Candidate& candidate);
Ending tail_by_intervals(Run& run, double x);

}  // namespace nadir
