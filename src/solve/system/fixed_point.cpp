// Fixed-point iteration for equations typed as x = g(x), with every variable at once, as in
// Jacobi's method.
#include "solve/system/reduction.hpp"

namespace nadir::systems {

Verdict fixed_point(ResidualRun& run) {
  const std::vector<LoneVariable> given = lone_variables(*run.equations, run.options.from.size());
  return run.follow([&](ResidualField& residuals, const Iterate& here) -> std::optional<Stride> {
    Vector x = here.x;
    for (std::size_t i = 0; i < given.size(); ++i)
      x[given[i].place] -= given[i].sign * here.values[i];
    return Stride{residuals.at(x), 1, "fixed-point"};
  });
}

}  // namespace nadir::systems
