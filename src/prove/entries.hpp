// From the findings of a search to the entries of its result.
#pragma once

#include "prove/search.hpp"

namespace nadir {

void list_zeros(BoxSearch& search, ProofResult& result);
void list_optima(BoxSearch& search, ProofResult& result);

/// The double that best stands for an enclosure: 0 if it holds 0, and never outside the domain.
double representative(const BoxSearch& search, const Interval& where);

SingularPoint singular_point(BoxSearch& search, const Interval& sliver);

}  // namespace nadir
