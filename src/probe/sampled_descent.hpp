#pragma once

#include "probe/candidate.hpp"
#include "probe/grounds.hpp"

namespace nadir {

/// For a black box of several variables, by differences.
FieldReport sampled_descent(Field& field, const SolveOptions& options,
                            const DescentCandidate& candidate);

}  // namespace nadir
