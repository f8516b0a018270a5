// The verifier in one variable. A method proposes a candidate, and these say what it is.
#pragma once

#include "probe/candidate.hpp"
#include "problem/run.hpp"

namespace nadir {

/// For a formula the evidence is from intervals, and for a black box from more samples.
Ending verify(Run& run, const Candidate& candidate);
/// Proves the digits that were asked for, and leaves them in the run's `answer`.
Ending verify(PreciseRun& run, const CandidateOf<Big>& candidate);

/// For a search that was still going downhill, or along level ground, as far out as `x`.
Ending verify_tail(Run& run, double x);

/// True if overflow, underflow or cancellation may have falsified a value that the run has seen.
bool has_doubtful_values(Run& run);

}  // namespace nadir
