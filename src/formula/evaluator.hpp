#pragma once

#include <span>
#include <vector>

#include "base/real.hpp"
#include "formula/functions.hpp"
#include "formula/program.hpp"

namespace nadir {

/// Runs a tape over doubles. It owns its scratch space, so each thread needs its own.
class Evaluator {
 public:
  /// The tape must outlive the evaluator.
  explicit Evaluator(const Tape& tape);

  void set_parameters(std::span<const double> values);
  [[nodiscard]] std::span<const double> parameters() const;

  double value(double x) { return varying_.run(slots_.data(), slots_[0] = x); }
  double value(std::span<const double> x) {
    std::copy(x.begin(), x.end(), slots_.begin());
    return varying_.run(slots_.data(), slots_[0]);
  }
  /// For a formula of one variable.
  Jet jet(double x);
  /// Returns f. One reverse sweep, whatever the number of variables.
  double gradient(std::span<const double> x, std::span<double> gradient);
  /// Fills an n by n matrix with one forward and one reverse sweep for each variable.
  void hessian(std::span<const double> x, std::span<double> matrix);
  /// A first-order bound on the rounding error in `value(x)`.
  double rounding_error(std::span<const double> x);
  /// True if a piecewise operation, such as `abs` or a comparison, is at its tie.
  bool is_on_seam(std::span<const double> x);

 private:
  /// A node at the current point: the slots it depends on, and how.
  struct Local {
    Slot out, a, b;
    Partials by;
  };

  double linearise(std::span<const double> x);
  void sweep_adjoints();
  void hessian_column(std::size_t variable, std::span<double> column);

  const Tape& tape_;
  Program fixed_, varying_;
  std::vector<double> slots_;
  std::vector<Local> locals_;
  std::vector<double> adjoints_, tangents_, second_order_;
};

}  // namespace nadir
