// The points that a map must hold for its curves to be recognised.
#pragma once

#include "job/job.hpp"
#include "plot/picture.hpp"

namespace nadir {

/// The corners of the feasible region, or the crossings of a system's curves, and the points where
/// a curve turns back: those near `path`, and for a linear objective all. In two variables.
Series landmarks(const Job& job, const Series& path);

}  // namespace nadir
