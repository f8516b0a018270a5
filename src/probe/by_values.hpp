#pragma once

#include "verify/descent.hpp"

namespace nadir {

/// How much the values of a black box scatter around `at`, by their digits or by their noise.
double noise_around(Field& field, const Position& at);

/// For a black box whose noise spoils differences. Its probes go as far as they must for f to
/// change by much more than the noise. `at` needs no gradient.
DescentEnding verify_by_values(Field& field, const Position& at, double noise);

}  // namespace nadir
