// A jump in a model can move between two rows with no change in the fit, so no slope leads it.
#pragma once

#include "solve/fit/projection.hpp"

namespace nadir {

/// Tries parameter `j` halfway between each two neighbouring values of each predictor.
Iterate scan_between_rows(ProjectedDescent& descent, const FitProblem& problem,
                          const DataTable& data, Iterate best, std::size_t j);

/// The same, downhill by strides that halve, for a breakpoint that is within `reach` rows of its
/// best place.
Iterate walk_between_rows(ProjectedDescent& descent, const FitProblem& problem,
                          const DataTable& data, Iterate best, std::size_t j, std::size_t reach);

}  // namespace nadir
