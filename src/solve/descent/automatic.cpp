// The default method in several variables.
#include "solve/descent/rules.hpp"

namespace nadir::descents {

Verdict automatic(Descent& descent) {
  // An exact Hessian costs n gradients and its factors n^3; one by differences, n^2 values.
  const std::size_t n = descent.options.from.size();
  // Newton's method jams at a kink, where BFGS with the weak Wolfe conditions goes on (Lewis and
  // Overton, 2013).
  const bool pieces = descent.field.has_pieces();
  if (pieces) descent.prefer_search("weak-wolfe");
  const bool affordable = descent.field.meter.has_exact_derivatives() && n <= 100 && !pieces;
  if (affordable) {
    if (const auto verdict = descent.follow_unless_wandering(*newton_rule())) return *verdict;
  }
  return descent.follow(*(n <= 100 ? bfgs_rule() : lbfgs_rule()), AtSaddle::leave);
}

}  // namespace nadir::descents
