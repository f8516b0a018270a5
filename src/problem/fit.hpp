// A model, its data, and their residuals.
#pragma once

#include "formula/tape/row_evaluator.hpp"
#include "problem/residuals.hpp"

namespace nadir {

/// The rows that have `code` in a column, and the parameters that only they read.
struct RowGroup {
  std::size_t column;
  double code;
  std::vector<std::size_t> parameters;
};

struct FitProblem {
  /// Each has the parameters for variables, and for parameters the constants and then the columns.
  Tape residual, observed, fitted;
  Vector constants;
  std::shared_ptr<const DataTable> data;
  std::vector<std::size_t> predictors;  ///< The columns that the model reads.
  std::vector<RowGroup> groups;
  bool is_weighted = false;
  Function* sum_of_squares = nullptr;  ///< The same, as a formula for the verifier.
  std::vector<bool> is_started;        ///< For each parameter: did the user give its start?
  double observed_length = 0;          ///< Of the observations, each over its sigma.

  /// For every row of `rows`.
  [[nodiscard]] Vector evaluate(const Tape& tape, const Vector& x, const DataTable& rows) const;
};

/// Each call is one pass over the rows.
class FitResiduals final : public Residuals {
 public:
  /// The data must outlive it.
  FitResiduals(const FitProblem& problem, const DataTable& data);

  /// The last is remembered.
  Linear linear(const Vector& x) override;
  /// The triangular factor of the Jacobian's columns at these places and then the residuals.
  Matrix factor(const Vector& x, std::span<const std::size_t> places);

 private:
  Vector values(const Vector& x) override;

  const DataTable& data_;
  RowEvaluator evaluator_;
  Vector linearised_at_;
  Linear linear_;
};

/// The factor's last column, and the others.
Residuals::Linear as_linear(const Matrix& factor);

/// What the Jacobian says of how well the data fix the parameters.
struct Identification {
  /// A parameter that a bound holds has a column of zeros.
  explicit Identification(Matrix jacobian);

  std::size_t rank = 0;
  std::vector<bool> is_identified;
  /// Its rows have the lengths of the unscaled standard errors, and their angles the correlations.
  Matrix pseudo_inverse;
};

}  // namespace nadir
