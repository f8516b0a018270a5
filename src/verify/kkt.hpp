// The verifier for a minimum under constraints.
#pragma once

#include "problem/programme.hpp"
#include "verify/descent.hpp"

namespace nadir {

/// A point with the constraints that hold it.
struct KktPoint {
  Vector x, scales;
  Vector multipliers;                ///< For each constraint; 0 outside the working set.
  std::vector<std::size_t> active;   ///< Those that hold with equality, near enough.
  std::vector<std::size_t> working;  ///< Independent ones among them, which balance the gradient.
  double imbalance = infinity;       ///< What they leave of it, in units of the scales.
  bool is_feasible = false;
};

/// `near` is the share of the scales within which a constraint counts as active.
KktPoint estimate_multipliers(const Programme& programme, const Vector& x, const Vector& scales,
                              double near);

/// It may move `point` by up to `reach` times the scales, to the true minimum.
DescentEnding verify_constrained(const Programme& programme, KktPoint& point, double reach,
                                 const Bounds& bounds, std::int64_t& checks);

/// For a point that meets the first-order conditions, where no theorem applies.
DescentEnding probe_feasible_set(const Programme& programme, const KktPoint& point,
                                 const Bounds& bounds, std::int64_t& checks);

/// A candidate this near to a constraint, beside the scales, is taken to lie on it.
inline constexpr double near_constraint = 1e-7;

/// For a feasible point that has been accepted as a minimum of `Function::with_penalty`.
Verdict accept_penalised(const Verdict& of_penalty);

/// A steep penalty can hide a gentle slope along the constraints, which this looks for.
std::optional<Vector> lower_feasible_point(const Programme& programme, const KktPoint& point,
                                           const Bounds& bounds, std::int64_t& checks);

/// Doubles give 1/(1/0) a value that it has not, and a steep penalty can hide a pole beside x.
bool is_clear_of_poles(const Programme& programme, const KktPoint& point, std::int64_t& checks);

/// For steps that have run out of sight, with f still falling.
Verdict verify_runaway(const Programme& programme, const Vector& x, const Vector& scales);

}  // namespace nadir
