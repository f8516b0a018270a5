// The driver of methods that step to the vertex of a parabola through three points.
#pragma once

#include <array>

#include "solve/minima/sections.hpp"

namespace nadir {

template <class N>
using TripleOf = std::array<PointOf<N>, 3>;

/// Chooses the next three points from the last three, lowest first, and the vertex. False if it
/// would keep the same.
template <class N>
using KeepingOf = bool (*)(TripleOf<N>& points, const PointOf<N>& vertex);

/// Starts from `--from`, or from the ends and the middle of an interval.
template <class N>
Ending fit_parabolas(RunOf<N>& run, KeepingOf<N> keep);

}  // namespace nadir
