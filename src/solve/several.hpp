// How a run in several variables ended.
#pragma once

#include "problem/trail.hpp"
#include "solve/scalar.hpp"

namespace nadir {

struct ConstraintState {
  std::string formula;
  double value;  ///< The left side less the right.
  bool is_active;
  double multiplier;  ///< How fast the optimal value changes as the right side grows.
  bool is_broken;
};

/// NaN for what is not known.
struct FitStatistics {
  std::int64_t degrees_of_freedom = 0;
  Vector standard_errors, correlation;
};

struct DescentResult : Summary {
  Vector x, gradient;
  Vector residuals;  ///< Of a system, whose `fx` is their length.
  std::vector<ConstraintState> constraints;
  FitStatistics fit;

  /// Call when x is set.
  void take_cost(const Trail& trail, const Meter& meter) {
    iterations = trail.iterations;
    evaluations = meter.counts;
    const double noise = (meter.has_exact_derivatives() ? 1e3 * eps : sqrt_eps) * length(x);
    convergence = estimate_convergence(trail.errors.oldest_first(), noise);
  }
};

}  // namespace nadir
