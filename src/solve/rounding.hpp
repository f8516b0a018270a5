// Keeps rounding error and noise from passing for an answer.
#pragma once

#include "problem/run.hpp"
#include "solve/methods.hpp"

namespace nadir {

/// Runs the method, and checks that its ending is true of f and not only of f's computed values.
/// Where it is not, `auto` searches again and a named method owns up.
Ending solve_despite_rounding(Run& run, const Method& method);

}  // namespace nadir
