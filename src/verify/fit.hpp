// The verifier for a fit.
#pragma once

#include "problem/fit.hpp"
#include "verify/descent.hpp"

namespace nadir {

struct FitEnding {
  DescentEnding ending;
  std::vector<std::size_t> suspects = {};  ///< The parameters that the message is about.
};

/// `breakpoints` are the parameters that are compared with the data.
FitEnding verify_fit(const FitProblem& problem, ResidualField& residuals,
                     const ResidualField::Point& candidate,
                     std::span<const std::size_t> breakpoints);

}  // namespace nadir
