#pragma once

#include "solve/fit/anatomy.hpp"
#include "solve/fit/projection.hpp"

namespace nadir {

/// Of the values that fit alike, people want those with no needless turns or minus signs.
Iterate plainest(ProjectedDescent& descent, Iterate best, const std::vector<std::size_t>& sought,
                 const Anatomy& anatomy, const FitProblem& problem, const DataTable& data);

}  // namespace nadir
