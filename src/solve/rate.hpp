#pragma once

#include <optional>
#include <span>
#include <vector>

#include "result/summary.hpp"

namespace nadir {

/// From the tail of a sequence of errors, of which those under `noise` may be rounding. Nothing
/// unless they follow one law.
std::optional<Convergence> estimate_convergence(std::span<const double> errors, double noise);

/// A rough estimate is too weak to overrule the theory, so one that differs from it is withheld.
std::optional<Convergence> if_supported(std::optional<Convergence> rate,
                                        std::optional<double> theory);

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
