#include "problem/examiner.hpp"

namespace nadir {

Examiner::Examiner(Enclosers formula, double sign)
    : formula_(std::move(formula)), f_(formula_.wide), cost_(f_.cost()) {
  if (sign > 0) return;
  formula_.fast.negate();
  formula_.wide.negate();
}

Enclosure Examiner::tighten_at(Enclosure& box, const Interval& x, const Interval& centre) {
  const std::size_t order = box.is_smooth() ? box.series.order : 1;
  Enclosure point = over(centre, box.is_continuous() ? order - 1 : 0);
  if (box.is_continuous() && point.is_defined()) {
    // The point can look rough where the box does not, if rounding blurs a boundary.
    tighten(box.series, point.series, x - centre, point.is_smooth() ? order : 1);
  }
  return point;
}

Enclosure Examiner::closely_over(const Interval& x, std::size_t order) {
  Enclosure box = over(x, order);
  if (box.is_continuous()) {
    if (!x.is_point() && x.is_bounded() && x.holds(x.middle())) tighten_at(box, x, x.middle());
  } else if (const auto patched = over_hole(x); patched && !patched->box.is_undefined()) {
    const Enclosure at = over(patched->hole, 0);
    // A guard such as x == 0 ? 1 : sin(x)/x may fill the hole with the very value that it lacks.
    if (at.is_defined() && at.value().is_point() && patched->box.is_smooth() &&
        at.value().holds(patched->point.value()))
      return patched->box;
    box.series.terms[0] = patched->box.value();
    if (at.is_defined()) box.series.terms[0] = hull(box.value(), at.value());
    box.regularity = std::min(box.regularity, Regularity::partly_defined);
  }
  return box;
}

std::optional<Patched> Examiner::over_hole(const Interval& x) {
  const double hole = simplest_in(x.outward());
  if (!x.is_bounded() || !x.holds(hole) || over(hole, 1).is_continuous()) return std::nullopt;
  ++counts.f;
  return nadir::over_hole(f_, x, hole);
}

std::optional<TailBounds> Examiner::over_tail(const Interval& x) {
  ++counts.f;
  ++counts.df;
  return nadir::over_tail(f_, x);
}

int Examiner::sign_at(const Interval& x, std::size_t level) {
  const Enclosure at = over(x, level);
  return at.is_defined() ? at.series[level].sign() : 0;
}

}  // namespace nadir
