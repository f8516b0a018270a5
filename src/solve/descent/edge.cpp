// How a descent goes on where its gradient has led it to the edge of the domain.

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

}  // namespace nadir::descents
