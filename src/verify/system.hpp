// The verifier for a system of equations.
#pragma once

#include "problem/residuals.hpp"
#include "verify/descent.hpp"

namespace nadir {

inline constexpr Verdict no_solution_verdict{
    Status::stalled,
    "the residuals stop falling here, and this is no solution; try another --from{or_auto}"};

/// With `takes_hints`, the answer may be a solution that is only near the candidate.
DescentEnding verify_solution(const Relations& equations, ResidualField& residuals,
                              const ResidualField::Point& candidate, bool takes_hints);

/// Newton's method in high precision, for a Jacobian that is singular or not square. Gives the
/// point within `reach` at which the residuals all but vanish, if it converges to one.
std::optional<Vector> vanishing_point(const Relations& equations, const Vector& x,
                                      const Vector& reach, std::int64_t& checks);

/// The equations' Jacobian over a box, by columns; empty unless they are smooth there.
template <AnyInterval I>
std::vector<FastInterval> jacobian_over(const Relations& equations,
                                        const std::vector<FastInterval>& box, std::int64_t& checks);

}  // namespace nadir
