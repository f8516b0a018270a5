#pragma once

#include "base/ring.hpp"
#include "problem/field.hpp"
#include "problem/trace.hpp"

namespace nadir {

/// The path of a run in several variables: it counts the steps, shows them, and keeps their errors.
class Trail {
 public:
  Trail(const Meter& meter, const SolveOptions& options, Observer* observer)
      : meter_(meter), options_(options), observer_(observer) {}

  /// Fills in the row's number, counts and progress.
  void add(DescentRow row);
  /// Throws `Stop` if no more steps may be taken.
  void check_budget(bool has_default_limit) const;
  /// True if the last step was within the tolerance, or within this share of the scales.
  [[nodiscard]] bool has_settled(const Vector& scales, double share) const;

  std::int64_t iterations = 0;
  /// As shown in the first row, if that meets the constraints.
  double first_value = not_a_number;
  Ring<double, 128> errors;  ///< Step lengths, or distances to the known solution.

 private:
  const Meter& meter_;
  const SolveOptions& options_;
  Observer* observer_;
  ProgressMeter<double> progress_;
  Vector x_, step_;
};

}  // namespace nadir
