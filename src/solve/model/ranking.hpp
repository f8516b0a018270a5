// Which run is the best so far.
#pragma once

#include "problem/experiment.hpp"

namespace nadir {

/// Runs are ranked by f plus a weight times the size of each constraint's excess.
class Ranking {
 public:
  explicit Ranking(const Experiment& experiment)
      : experiment_(experiment),
        weights_(experiment.is_system() ? 0 : experiment.relations.size()) {}

  [[nodiscard]] double merit(const Vector& values) const { return values[0] + penalty(values); }
  [[nodiscard]] double penalty(const Vector& values) const;
  /// Null if every run in the chart has failed.
  [[nodiscard]] const Observation* best(const Chart& chart) const;

  /// Keeps each weight over its multiplier, and high enough for a step towards the constraints to
  /// gain. `foreseen` are the values that the models expect of that step.
  void reweigh(const std::vector<Quadric>& models, const Vector& multipliers,
               const Vector& foreseen);

 private:
  const Experiment& experiment_;
  Vector weights_;
};

}  // namespace nadir
