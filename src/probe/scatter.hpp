// The noise in a black box's values.
#pragma once

#include "problem/experiment.hpp"

namespace nadir {

/// The typical error of a value near `at`, from five more runs along a line of this length. 0 if
/// they look smooth.
double scatter_near(Experiment& experiment, const Chart& chart, const Observation& at, double reach,
                    const std::function<double(const Observation&)>& value_of);

}  // namespace nadir
