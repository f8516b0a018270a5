// The method `model`, for each kind of problem.
#pragma once

#include "solve/methods.hpp"
#include "solve/model/region_search.hpp"

namespace nadir {

/// A fit costs the sixth power of the number of variables, and a check its square in runs.
inline constexpr std::size_t most_for_models = 20;

/// `on_best` has been told of the answer, or of the best point, however this ends.
RegionEnding search_by_models(Experiment& experiment, const Vector& start, const OnBest& on_best);

namespace programmes {
Verdict model(ConstrainedRun& run);
}
namespace systems {
Verdict model(ResidualRun& run);
}

}  // namespace nadir
