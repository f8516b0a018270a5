#include "prove/examiner.hpp"

#include "formula/evaluator.hpp"

namespace nadir {

Enclosure BoxExaminer::tighten_at(Enclosure& box, const Interval& x, const Interval& centre) {
  const std::size_t order = box.is_smooth() ? box.series.order : 1;
  Enclosure point = over(centre, box.is_continuous() ? order - 1 : 0);
  if (box.is_continuous() && point.is_defined()) {
    // The point can look rough where the box does not, if rounding blurs a boundary.
    tighten(box.series, point.series, x - centre, point.is_smooth() ? order : 1);
  }
  return point;
}

Enclosure BoxExaminer::closely_over(const Interval& x, std::size_t order) {
  Enclosure box = over(x, order);
  if (box.is_continuous()) {
    if (!x.is_point() && x.is_bounded() && x.holds(x.middle())) tighten_at(box, x, x.middle());
  } else if (const auto patched = over_hole(x); patched && !patched->box.is_undefined()) {
    box.series.terms[0] = patched->box.value();
    box.regularity = std::min(box.regularity, Regularity::partly_defined);
  }
  return box;
}

std::optional<Patched> BoxExaminer::over_hole(const Interval& x) {
  const double hole = simplest_in(x.outward());
  if (!x.is_bounded() || !x.holds(hole) || over(hole, 1).is_continuous()) return std::nullopt;
  ++counts.f;
  return nadir::over_hole(f_, x, hole);
}

double BoxExaminer::in_doubles(double x) {
  const Tape& tape = f_.tape();
  const Encloser::Slots& slots = f_.prepare(x, 0);
  std::vector<double> parameters;
  for (std::size_t i = 0; i < tape.parameter_count; ++i)
    parameters.push_back(slots[tape.variable_count + i].value().nearest());
  Evaluator evaluator(tape);
  evaluator.set_parameters(parameters);
  return evaluator.value(x);
}

int BoxExaminer::sign_at(const Interval& x, std::size_t level) {
  const Enclosure at = over(x, level);
  return at.is_defined() ? at.series[level].sign() : 0;
}

}  // namespace nadir
