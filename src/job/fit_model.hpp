#pragma once

#include "job/formula_function.hpp"
#include "job/groups.hpp"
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
  /// The side that has no parameter, as typed. It is 0 if both have some.
  [[nodiscard]] const std::string& observed() const { return observed_; }

  /// True if both sides have parameters. The fitted value is then the right side less the left.
  [[nodiscard]] bool is_implicit() const { return is_implicit_; }
  /// The left side less the right, from the observed and the fitted value.
  [[nodiscard]] double residual(double observed, double fitted) const {
    return is_observed_on_the_right_ ? fitted - observed : observed - fitted;
  }
  /// The share of the observations' scatter about their mean that a fit explains. NaN if they have
  /// none.
  [[nodiscard]] double r_squared(double rss) const {
    return scatter_ > 0 ? 1 - rss / scatter_ : not_a_number;
  }

 private:
  /// Returns the names that the model's text has for them.
  Names choose_parameters(const Problem& problem, const GroupedModel& model, const Names& names);

  Parameters& constants_;
  Names parameters_;
  std::string observed_;
  bool is_implicit_ = false, is_observed_on_the_right_ = false;
  double scatter_ = 0;
  FitProblem fit_;
  Tape sigma_;
  std::unique_ptr<FormulaFunction> sum_of_squares_;
};

}  // namespace nadir
