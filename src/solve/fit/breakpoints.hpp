// A jump in a model can move between two rows with no change in the fit, so no slope leads it.
#pragma once

#include "solve/fit/anatomy.hpp"
#include "solve/fit/projection.hpp"

namespace nadir {

/// Tries parameter `j` halfway between each two neighbouring values of each predictor.
Iterate scan_between_rows(ProjectedDescent& descent, const FitProblem& problem,
                          const DataTable& data, Iterate best, std::size_t j);

/// Moves the jump to the best gap between rows that it can reach through
/// its neighbourhood, with the other parameters as they are.
Vector slide_jump(const FitProblem& problem, Vector x, const Breakpoint& jump, Range bounds);

}  // namespace nadir
