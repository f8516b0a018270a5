#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "base/real.hpp"

namespace nadir {

/// The r and c of e(k+1) = c e(k)^r.
struct Convergence {
  double order;
  double constant;  ///< NaN for a cyclic method, which has no single one.
  double evaluations_a_step = not_a_number;

  /// How fast the correct digits multiply with each evaluation: Ostrowski's efficiency index.
  [[nodiscard]] double order_an_evaluation() const {
    return std::pow(order, 1 / evaluations_a_step);
  }
  /// Or slower.
  [[nodiscard]] bool is_linear() const;
  /// "sublinear", "linear", "superlinear", "quadratic" or "cubic".
  [[nodiscard]] std::string_view kind() const;
};

/// Fits the tail of a sequence of errors, leaving out those at or under `noise`. Nothing if too
/// few remain or they do not shrink.
std::optional<Convergence> estimate_convergence(std::span<const double> errors, double noise);

/// For a method that mixes steps of several orders with probes: how fast the correct digits of its
/// best point multiply, counted from an error of `scale`.
std::optional<Convergence> estimate_progress(std::span<const double> errors, double scale,
                                             double noise);

/// From the last two whole cycles of `cycle` steps. `logs` are the logarithms of the errors.
std::optional<Convergence> estimate_over_cycles(std::span<const double> logs, std::size_t cycle);

/// For errors that span hundreds of digits, in which a cycle of steps shows by itself.
std::optional<Convergence> estimate_from_many_digits(std::span<const double> logs);

/// Distances to the solution if it is known, and otherwise from each iterate to the next.
std::vector<double> errors_of(std::span<const double> iterates, std::optional<double> solution);

}  // namespace nadir
