// Checks a point of a black box by the runs around it, of which it makes only those that it lacks.
#pragma once

#include "problem/experiment.hpp"

namespace nadir {

namespace runs {

/// An estimate is taken to be off by at most this many of its standard errors.
inline constexpr double margin = 2.5;
/// A minimum that takes longer arms to show is not placed at all.
inline constexpr double longest_arm = 1;
/// A model fits if it errs by less than this share of the least change that it foretells.
inline constexpr double good_fit = 1.0 / 8;

inline bool is_within(const Vector& reach, const Vector& tolerances) {
  return size_in(tolerances, reach) <= 1;
}

}  // namespace runs

/// A bound or a constraint that the method finds to hold the point.
struct Hold {
  Vector normal;  ///< In the chart, towards the allowed side.
  double multiplier;
  std::optional<std::size_t> relation;  ///< Nothing for a bound.
  double gap = 0;                       ///< From a bound.
};

/// What the method believes of its point. It only guides where the runs go.
struct Belief {
  const Observation* at;
  Matrix hessian;  ///< Of the Lagrangian.
  std::vector<Hold> holds;
  double noise;  ///< Beyond rounding, if it has seen any.
};

struct RunsEnding {
  Verdict verdict;
  std::optional<Vector> next = {};  ///< A point that the runs say is better.
  double noise = 0;                 ///< Beyond rounding.
  double reach = 0;                 ///< Of the runs that it went by, in the chart.
};

/// Accepts the point if a quadratic fits the runs around it, and has its minimum within the
/// tolerance, or as near as values can show. `best` gives the point that would now be reported.
RunsEnding check_minimum_by_runs(Experiment& experiment, const Chart& chart, Belief belief,
                                 const std::function<const Observation&()>& best);

/// The same for a system, whose residuals must be linear around it.
RunsEnding check_solution_by_runs(Experiment& experiment, const Chart& chart,
                                  const Observation& at);

}  // namespace nadir
