// The optimality conditions at a point. This only labels output, so nothing here is counted.
#pragma once

#include "problem/field.hpp"
#include "problem/verdict.hpp"

namespace nadir {

struct Classification {
  PointKind kind;
  const char* reason;
};

/// True if a Newton step from `x`, which changes f by about `gain`, is too small to tell the two
/// points apart. `size` is the scale of x.
bool is_negligible_step(Function& function, const Vector& x, const Vector& step, double gain,
                        double size);

/// For a transparent function of one variable. With `gtol` positive, it decides what counts as a
/// zero slope.
Classification classify(Function& function, double x, Range domain, double gtol = 0);

}  // namespace nadir
