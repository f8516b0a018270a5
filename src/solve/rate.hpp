#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace nadir {

/// The r and c of e(k+1) = c e(k)^r.
struct Convergence {
  double order;
  double constant;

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

/// Distances to the solution if it is known, and otherwise from each iterate to the next.
std::vector<double> errors_of(std::span<const double> iterates, std::optional<double> solution);

}  // namespace nadir
