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
  const auto quasi_newton = [n] { return n <= 100 ? bfgs_rule() : lbfgs_rule(); };
  std::optional<Verdict> verdict =
      affordable ? descent.follow_unless_wandering(*newton_rule()) : std::nullopt;
  if (!verdict) verdict = descent.follow(*quasi_newton());
  if (verdict->ok() || !descent.field.meter.has_exact_derivatives()) return *verdict;
  return descent.follow_precisely(*quasi_newton()).value_or(*verdict);
}

}  // namespace nadir::descents
