// The Taylor series of each smooth function about an interval.
#pragma once

#include "formula/tape.hpp"
#include "interval/taylor.hpp"

namespace nadir {

/// `u` lies in the closure of the function's domain, and has no pole inside it.
Taylor expand(Op op, const Interval& u, std::size_t order);

/// u^p. Unless p is one integer, `u` is not negative.
Taylor expand_power(const Interval& u, const Interval& p, std::size_t order);

}  // namespace nadir
