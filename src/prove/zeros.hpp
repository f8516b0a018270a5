#pragma once

#include <vector>

#include "prove/examiner.hpp"
#include "prove/finding.hpp"

namespace nadir {

/// Encloses every zero of the `level`th derivative of f in `box`, given that the `top`th has none.
/// By Rolle's theorem, each derivative is monotone between the zeros of the next.
std::vector<Finding> isolate_zeros(BoxExaminer& f, const Interval& box, std::size_t level,
                                   std::size_t top);

}  // namespace nadir
