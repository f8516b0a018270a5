// The verifier in one variable. A method proposes a candidate, and these say what it is.
#pragma once

#include "problem/run.hpp"

namespace nadir {

template <class N>
struct CandidateOf {
  N x;
  std::optional<RangeOf<N>> bracket = {};  ///< The method's last.
  /// How far off the method itself expects the solution to be, if that may exceed the tolerance.
  N reach = 0;
  bool is_final = true;        ///< False if the method can go on, should this be refused.
  bool is_stationary = false;  ///< The method sought a zero of f', of whatever kind.
};

using Candidate = CandidateOf<double>;

/// For a formula the evidence is from intervals, and for a black box from more samples.
Ending verify(Run& run, const Candidate& candidate);
/// Proves the digits that were asked for, and leaves them in the run's `answer`.
Ending verify(PreciseRun& run, const CandidateOf<Big>& candidate);

/// For a search that was still going downhill, or along level ground, as far out as `x`.
Ending verify_tail(Run& run, double x);

/// True if overflow, underflow or cancellation may have falsified a value that the run has seen.
bool has_doubtful_values(Run& run);

}  // namespace nadir
