// Broyden, "A class of methods for solving nonlinear simultaneous equations", Mathematics of
// Computation 19 (1965): his "good" update, with whole steps, from the Jacobian at the start.
#include "solve/system/reduction.hpp"

namespace nadir::systems {

Verdict broyden(ResidualRun& run) {
  Matrix jacobian;
  return run.follow([&](ResidualField& residuals, const Iterate& here) -> std::optional<Stride> {
    if (jacobian.rows == 0) jacobian = residuals.linear(here).jacobian;
    if (!all_finite(jacobian.entries)) return std::nullopt;
    const NewtonSolver solver(jacobian, jacobian.rows == jacobian.columns);
    Iterate next = residuals.at(moved(here.x, 1, solver.step(here.values)));
    const Vector step = moved(next.x, -1, here.x);
    const Vector surprise = moved(moved(next.values, -1, here.values), -1, jacobian * step);
    const double size = dot(step, step);
    for (std::size_t i = 0; i < jacobian.rows; ++i) {
      for (std::size_t j = 0; j < jacobian.columns; ++j)
        jacobian(i, j) += surprise[i] * step[j] / size;
    }
    return Stride{std::move(next), 1, "broyden"};
  });
}

}  // namespace nadir::systems
