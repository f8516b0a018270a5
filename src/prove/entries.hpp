// From the remnants of a search to the entries of its result.
#pragma once

#include "prove/search.hpp"

namespace nadir {

void list_zeros(IntervalSearch& search, ProofResult& result);
void list_optima(IntervalSearch& search, ProofResult& result);

/// The double that best stands for an enclosure: 0 if it holds 0, and never outside the domain.
double representative(const IntervalSearch& search, const Interval& where);

SingularPoint singular_point(IntervalSearch& search, const Interval& sliver);

}  // namespace nadir
