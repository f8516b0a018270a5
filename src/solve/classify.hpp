// The optimality conditions at a point. This only labels output, so nothing here is counted.
#pragma once

#include "solve/function.hpp"
#include "solve/verdict.hpp"

namespace nadir {

struct Classification {
  PointKind kind;
  const char* reason;
};

/// True if a Newton step of this size from `x` is too short for values to tell the two apart.
bool is_negligible_step(double step, double x);

/// For a transparent function of one variable. With `gtol` positive, it decides what counts as a
/// zero slope.
Classification classify(Function& function, double x, Range domain, double gtol = 0);

}  // namespace nadir
