#pragma once

#include <optional>
#include <span>
#include <vector>

#include "result/summary.hpp"

namespace nadir {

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
