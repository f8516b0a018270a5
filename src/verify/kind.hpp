// The kind of point that x is, for `check` and for the label on a result.
#pragma once

#include "problem/field.hpp"

namespace nadir {

class Neighbourhood;

struct Classification {
  PointKind kind;
  const char* reason;
};

/// A stationary point within `reach` of x counts as being at x.
Classification kind_of_point(const Neighbourhood& near, double x, double reach);

/// For a formula of any number of variables. With `gtol` positive, that decides what counts as a
/// zero slope; otherwise half the digits of x must be those of a stationary point.
Classification kind_of_point(Function& formula, const Vector& x, Range domain, double gtol);

}  // namespace nadir
