// The step that the models advise within a region.
#pragma once

#include "verify/by_runs.hpp"

namespace nadir {

struct Plan {
  Vector step;
  Vector multipliers;  ///< Of each relation.
  Matrix hessian;      ///< Of the Lagrangian.
  std::vector<Hold> holds;
};

/// The region is the image of the unit ball under `region`. The step keeps from where runs have
/// failed.
Plan plan_step(const Experiment& experiment, const Chart& chart, const Vector& x,
               const std::vector<Quadric>& models, const Matrix& region);

}  // namespace nadir
