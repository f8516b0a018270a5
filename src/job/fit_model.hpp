#pragma once

#include "job/formula_function.hpp"
#include "job/problem.hpp"
#include "problem/fit.hpp"

namespace nadir {

/// The model of `fit`, read against the columns of its data.
class FitModel {
 public:
  /// Refuses a model that does not suit the data.
  FitModel(const Problem& problem, Parameters& constants);

  /// Call once the constants have their values. Refuses a row that has no left side or no sigma.
  void refresh();

  [[nodiscard]] const Names& parameters() const { return parameters_; }
  [[nodiscard]] const FitProblem& problem() const { return fit_; }
  /// The left side, as typed.
  [[nodiscard]] const std::string& observed() const { return observed_; }

 private:
  void choose_parameters(const Problem& problem, const Names& names);

  Parameters& constants_;
  Names parameters_;
  std::string observed_;
  FitProblem fit_;
  Tape sigma_;
  std::unique_ptr<FormulaFunction> sum_of_squares_;
};

}  // namespace nadir
