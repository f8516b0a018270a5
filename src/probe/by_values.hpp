#pragma once

#include "probe/candidate.hpp"
#include "probe/grounds.hpp"

namespace nadir {

/// For a black box of several variables, by differences.
FieldReport sampled_descent(Field& field, const SolveOptions& options,
                            const DescentCandidate& candidate);

/// How much the values of a black box scatter around `at`, by their digits or by their noise.
double noise_around(Field& field, const Position& at);

/// For a black box whose noise spoils differences. Its probes go as far as they must for f to
/// change by much more than the noise. `at` needs no gradient.
FieldReport probe_by_values(Field& field, const Position& at, double noise);

}  // namespace nadir
