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

/// The fit that `auto` finds with no start, if it is clearly better than `x`, which has this `rss`.
std::optional<DescentResult> better_fit(const FitProblem& problem, const SolveOptions& options,
                                        const std::vector<std::string>& names, const Vector& x,
                                        double rss);

}  // namespace nadir
