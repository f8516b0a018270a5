// The parts that the default method is made of.
#pragma once

#include <memory>

#include "solve/descent/descent.hpp"

namespace nadir::descents {

std::unique_ptr<DirectionRule> bfgs_rule();
std::unique_ptr<DirectionRule> lbfgs_rule();
std::unique_ptr<DirectionRule> newton_rule();

/// An exact Hessian costs n gradients and its factors n^3, and BFGS keeps n^2 numbers.
inline constexpr std::size_t most_for_matrices = 100;

inline std::unique_ptr<DirectionRule> quasi_newton_rule(std::size_t n) {
  return n <= most_for_matrices ? bfgs_rule() : lbfgs_rule();
}

/// Goes on from the best point along the edge of f's domain. Nothing if there is none there.
std::optional<Verdict> follow_edge(Descent& descent);
/// The method `model`, from this start.
Verdict follow_models(Descent& descent, const Vector& start);

/// Takes Nelder and Mead's steps from the start until they have found a valley, and gives the
/// lowest vertex.
Position settle_simplex(Descent& descent);

}  // namespace nadir::descents
