// What happens inside a sliver too thin to split, judged by how f behaves as it nears it.
#pragma once

#include "probe/discontinuity.hpp"
#include "prove/search.hpp"

namespace nadir {

Discontinuity discontinuity_in(IntervalSearch& search, const Interval& sliver);

Singularity singularity_at(IntervalSearch& search, const Interval& sliver);

/// True if the range of the sought derivative shrinks with the sliver, as a continuous one does.
bool shrinks_to_zero(IntervalSearch& search, const Interval& sliver);

/// The kind of point that an enclosure holds, for the f that the search sees.
PointKind kind_at(IntervalSearch& search, const Interval& where);

}  // namespace nadir
