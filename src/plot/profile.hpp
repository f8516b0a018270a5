#pragma once

#include "batch/profile.hpp"
#include "plot/picture.hpp"

namespace nadir {

/// For each method, the share of problems that it solved within a factor of the fewest evaluations.
/// Dolan and Moré, "Benchmarking optimization software with performance profiles", 2002.
void draw_profile(Picture& picture, const Profile& profile);

}  // namespace nadir
