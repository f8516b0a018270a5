// The rate of convergence that a run of one variable has shown.
#pragma once

#include "problem/run.hpp"
#include "solve/methods.hpp"
#include "solve/rate.hpp"

namespace nadir {

/// `x` is where it ended. Nothing if the run does not support a rate.
std::optional<Convergence> observed_rate(const Run& run, const Method& method, double x,
                                         bool is_answer);
std::optional<Convergence> observed_rate(const PreciseRun& run, const Method& method, const Big& x,
                                         bool is_answer);

}  // namespace nadir
