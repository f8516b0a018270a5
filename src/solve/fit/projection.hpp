#pragma once

#include "solve/fit/fit.hpp"

namespace nadir {

/// The residuals once the parameters that enter linearly have their best values: the variable
/// projection of Golub and Pereyra (1973), with Kaufman's Jacobian (1975). It ignores the values
/// that a point has for those parameters.
class Projection final : public Residuals {
 public:
  Projection(const FitProblem& problem, const DataTable& data, const Bounds& bounds);

  Linear linear(const Vector& x) override;
  /// With the best values put in.
  Vector completed(const Vector& x);
  [[nodiscard]] const std::vector<std::size_t>& nonlinear() const { return nonlinear_; }

 private:
  Vector values(const Vector& x) override;

  FitResiduals rows_;
  std::vector<std::size_t> linear_, nonlinear_;
  Vector completed_;
};

/// Levenberg and Marquardt's steps on a projection, counted by `meter`.
class ProjectedDescent {
 public:
  ProjectedDescent(const FitProblem& problem, const DataTable& data, Meter& meter,
                   const SolveOptions& options);

  Iterate at(const Vector& x);
  /// How much the residuals change as the nonlinear parameters change by their own sizes.
  double stiffness(const Iterate& point);
  /// Stops when a step gains less than this share.
  Iterate descend(Iterate from, int most_steps, double least_gain,
                  const std::function<void(const Stride&)>& show = {});
  /// Far enough down to compare one valley with another.
  Iterate settle(Iterate from, int most_steps = 40);
  [[nodiscard]] const std::vector<std::size_t>& nonlinear() const {
    return projection_.nonlinear();
  }

 private:
  SolveOptions options_;
  Projection projection_;
  Field field_;
  ResidualField residuals_;
};

/// Compares two lengths of the residuals, with a margin for where a descent happens to stop.
bool fits_as_well(double size, double best, const FitProblem& problem);

}  // namespace nadir
