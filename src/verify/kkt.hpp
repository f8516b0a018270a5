// The verifier for a minimum under constraints.
#pragma once

#include "probe/feasible_probes.hpp"
#include "verify/descent.hpp"

namespace nadir {

/// It may move `point` by up to `reach` times the scales, to the true minimum.
DescentEnding verify_constrained(const Programme& programme, KktPoint& point, double reach,
                                 std::int64_t& checks);

/// For a feasible point that has been accepted as a minimum of `Function::with_penalty`.
Verdict accept_penalised(const Verdict& of_penalty);

/// Doubles give 1/(1/0) a value that it has not, and a steep penalty can hide a pole beside x.
bool is_clear_of_poles(const Programme& programme, const KktPoint& point, std::int64_t& checks);

/// For steps that have run out of sight, with f still falling.
Verdict verify_runaway(const Programme& programme, const Vector& x, const Vector& scales);

}  // namespace nadir
