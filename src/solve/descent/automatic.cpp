// The default method in several variables.
#include "solve/descent/rules.hpp"

namespace nadir::descents {

Verdict automatic(Descent& descent) {
  // An exact Hessian costs n gradients and its factors n^3; one by differences, n^2 values.
  const std::size_t n = descent.options.from.size();
  const bool affordable = descent.field.meter.has_exact_derivatives() && n <= 100;
  const auto rule = affordable ? newton_rule() : n <= 100 ? bfgs_rule() : lbfgs_rule();
  return descent.follow(*rule, AtSaddle::leave);
}

}  // namespace nadir::descents
