// The rate of convergence that a run of one variable has shown.
#pragma once

#include "problem/run.hpp"
#include "solve/methods.hpp"
#include "solve/rate.hpp"

namespace nadir {

/// `x` is where it ended. Nothing if the run was too short to tell.
std::optional<Convergence> observed_rate(const Run& run, const Method& method, double x);
std::optional<Convergence> observed_rate(const PreciseRun& run, const Method& method, const Big& x);

}  // namespace nadir
