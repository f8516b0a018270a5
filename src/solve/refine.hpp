#pragma once

#include "problem/run.hpp"

namespace nadir {

/// The default method in high precision. Its one start is an answer that was proved in doubles.
Ending refine_digits(PreciseRun& run);

/// The time of one evaluation of a formula at this many bits, roughly.
double seconds_to_evaluate(Function& formula, int bits);

/// Work that would take longer is refused.
inline constexpr double longest_seconds = 1200;

}  // namespace nadir
