// Ways for a descent to go on where its gradient has failed it.
#include "probe/by_values.hpp"
#include "problem/objective.hpp"
#include "solve/descent/rules.hpp"

namespace nadir::descents {

std::optional<Verdict> follow_edge(Descent& descent) {
  // A descent that has met an edge is within this share of the scale of it.
  constexpr double edge_radius = 1e-7;
  Meter& meter = descent.field.meter;
  const Vector x = descent.best.x;
  const std::unique_ptr<Function> held =
      meter.uncounted().along_edge(x, scaled(edge_radius, descent.field.scales(x)), meter.sign());
  if (!held) return std::nullopt;
  descent.prefer_search("weak-wolfe");
  meter.use(*held);
  const Verdict on_crease =
      descent.follow(*quasi_newton_rule(x.size()), descent.off_creases(x), "edge");
  meter.use_own();
  if (!on_crease.ok()) {
    descent.here = descent.best = descent.field.at(x);
    return std::nullopt;
  }
  const DescentEnding ending = descent.verifier.verify_on_edge(descent.here.x);
  descent.point = ending.point;
  if (ending.next) return descent.follow(*quasi_newton_rule(x.size()), *ending.next, "escape");
  descent.move_to(descent.field.at(ending.x.value_or(x)), std::nullopt, "edge");
  return ending.verdict;
}

std::optional<Verdict> follow_stencils(Descent& descent) {
  // Values are noisy if they scatter by this many of their last digits.
  constexpr double rounding_noise = 1e3;
  constexpr std::size_t stencil_steps = 40;  // for each variable
  Position at{descent.best.x, descent.best.f, {}};
  for (std::size_t steps = 0; steps < stencil_steps * at.x.size(); ++steps) {
    const double noise = noise_around(descent.field, at);
    if (!(noise >
          rounding_noise * least_noise(std::max(std::abs(at.f), descent.field.first_size()))))
      break;
    const DescentEnding ending = verify_by_values(descent.field, at, noise);
    if (!ending.next) {
      descent.here = at;
      descent.point = ending.point;
      return ending.verdict;
    }
    descent.check_iteration_budget();
    at = {*ending.next, descent.field.value(*ending.next), {}};
    descent.move_to(at, std::nullopt, "stencil");
  }
  return std::nullopt;
}

}  // namespace nadir::descents
