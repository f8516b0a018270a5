// Fits a model to data.
#pragma once

#include "problem/fit.hpp"
#include "solve/system/reduction.hpp"

namespace nadir {

struct FitRun {
  const FitProblem& problem;
  FitResiduals& rows;
  ResidualRun& run;
};

/// Its `fx` is the sum of squares. `names` are those of the parameters.
DescentResult solve_fit(const FitProblem& problem, const Method& method,
                        const SolveOptions& options, const std::vector<std::string>& names,
                        Observer* observer);

}  // namespace nadir
