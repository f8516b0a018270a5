// The verifier for a system of equations.
#pragma once

#include "problem/residuals.hpp"
#include "verify/descent.hpp"

namespace nadir {

/// With `runs_auto`, the answer may be a solution that is only near the candidate.
DescentEnding verify_solution(const Relations& equations, ResidualField& residuals,
                              const ResidualField::Point& candidate, bool runs_auto);

/// Newton's method in high precision, for a Jacobian that is singular or not square. Gives the
/// point within `reach` at which the residuals all but vanish, if it converges to one.
std::optional<Vector> vanishing_point(const Relations& equations, const Vector& x,
                                      const Vector& reach, std::int64_t& checks);

}  // namespace nadir
