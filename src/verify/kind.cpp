#include "verify/kind.hpp"

#include "probe/formula_surface.hpp"
#include "verify/locate.hpp"
#include "verify/minimum.hpp"

namespace nadir {
namespace {

/// A stationary point stands for x only if f differs between them by this share of what it varies
/// by over this share of the scale. So sin x is not stationary at 1e9, with one an eighth digit
/// away.
constexpr double negligible = 1e-4;

bool is_as_high(const Neighbourhood& near, double x, double solution) {
  const Interval relief =
      near.f.over(x + Interval(-negligible, negligible) * near.scale, 1).value().width();
  const Interval gap = abs(near.value_at(x).value - near.value_at(solution).value);
  return x == solution || !(relief * negligible < gap);
}

Classification by_survey(const Survey& found, const Survey& inverted, bool is_smooth,
                         bool is_level) {
  if (found.shape == Shape::bowl)
    return {PointKind::minimum, is_smooth
                                    ? "the Hessian is inconclusive, but f rises along every probe"
                                    : "pieces of f meet here, and it rises along every probe"};
  if (inverted.shape == Shape::bowl)
    return {PointKind::maximum, is_smooth
                                    ? "the Hessian is inconclusive, but f falls along every probe"
                                    : "pieces of f meet here, and it falls along every probe"};
  if (!found.lower || !inverted.lower)
    return {PointKind::undetermined,
            is_smooth ? "the Hessian is singular, and f is level in some direction"
                      : "pieces of f meet here, and it is level in some direction"};
  if (!is_smooth)
    return {is_level ? PointKind::saddle : PointKind::not_stationary,
            "pieces of f meet here, and it rises in some directions and falls in others"};
  if (found.shape == Shape::slope && !is_level)
    return {PointKind::not_stationary, "the gradient is not zero"};
  return {PointKind::saddle,
          "the gradient is 0, and f rises in some directions and falls in others"};
}

Classification in_several(Function& formula, const Vector& x, const Vector& gradient, double gtol) {
  std::int64_t uncounted = 0;
  const Enclosures f(*formula.enclosers(), 1, uncounted);
  const double size = largest_component(x);
  Vector scales;
  for (const double one : x) scales.push_back(std::max(std::abs(one), typical_size(one)));
  const bool is_level = largest_component(gradient) <= gtol;
  if (!f.over_box(box_around(x, Vector(x.size())), 0).f.is_smooth())
    return by_survey(survey(surface_of(f, {x}, scales)),
                     survey(surface_of(f.times(-1), {x}, scales)), false, is_level);
  const Classification sloping{PointKind::not_stationary, "the gradient is not zero"};
  if (gtol > 0 && !is_level) return sloping;
  const Vector reach = gtol > 0 ? scales : Vector(x.size(), size == 0 ? 16 * eps : sqrt_eps * size);
  std::vector<Survey> surveys;
  for (const double sign : {1.0, -1.0}) {
    const Programme programme(formula, sign, x.size());
    MinimumProver prover(programme, x, scales, uncounted);
    if (prover.nearby(reach)) {
      return sign > 0 ? Classification{PointKind::minimum,
                                       "the gradient is 0 and the Hessian is positive definite"}
                      : Classification{PointKind::maximum,
                                       "the gradient is 0 and the Hessian is negative definite"};
    }
    if (!prover.has_converged && !is_level) return sloping;
    const Quadratic at =
        prover.quadratic_at(prover.has_converged ? prover.point.x : x).value_or(Quadratic{x});
    surveys.push_back(survey(surface_of(f.times(sign), at, scales)));
  }
  return by_survey(surveys[0], surveys[1], true, is_level);
}

}  // namespace

Classification kind_of_point(const Neighbourhood& near, double x, double reach) {
  const WorkingPrecision precision(WorkingPrecision::medium);
  const Enclosure here = near.f.resolved(x, 2, 2, 0);
  if (!here.is_defined()) return {PointKind::undetermined, "f has no finite value here"};
  const Range around = FastInterval::widened(x, x).outward();
  const bool is_smooth = near.f.over(as_interval(around), 1).is_smooth();
  const bool curves = is_smooth && here.series[2].sign() != 0;
  for (const double sign : {1.0, -1.0}) {
    const Location found = locate_minimum(near.of(near.f.times(sign)), x, reach);
    if (found.feature == Feature::plain || found.feature == Feature::level)
      return {PointKind::undetermined, "f is level beside x"};
    if (found.feature == Feature::jump) return {PointKind::undetermined, "f jumps here"};
    if ((found.feature != Feature::crossing && found.feature != Feature::seam) ||
        !is_as_high(near, x, found.x))
      continue;
    if (sign > 0)
      return {PointKind::minimum,
              curves ? "f' = 0 and f'' > 0" : "f' goes from negative to positive"};
    return {PointKind::maximum,
            curves ? "f' = 0 and f'' < 0" : "f' goes from positive to negative"};
  }
  const Location level = locate_root(near.of(near.f.derivative()), x, std::nullopt, reach);
  if (is_smooth && is_solution(level.feature) && is_as_high(near, x, level.x)) {
    const bool is_at_an_end = !strictly_inside(near.domain, level.x);
    return is_at_an_end ? Classification{PointKind::undetermined, "f has only one side here"}
                        : Classification{PointKind::inflection, "f' has one sign on both sides"};
  }
  return {PointKind::not_stationary, "f' is not zero"};
}

Classification kind_of_point(Function& formula, const Vector& x, Range domain, double gtol) {
  std::int64_t uncounted = 0;
  const Enclosures f(*formula.enclosers(), 1, uncounted);
  Vector gradient(x.size());
  const double value = formula.gradient(x, gradient);
  if (x.size() > 1) {
    if (!std::isfinite(value) || !all_finite(gradient))
      return {PointKind::undetermined, "f has no finite value or gradient here"};
    return in_several(formula, x, gradient, gtol);
  }
  const double scale = std::max(std::abs(x[0]), typical_size(x[0]));
  if (gtol == 0)
    return kind_of_point({f, domain, scale}, x[0], x[0] == 0 ? 16 * eps : sqrt_eps * scale);
  if (std::abs(gradient[0]) > gtol) return {PointKind::not_stationary, "f' is not zero"};
  // A slope within --gtol counts as 0, so the nearest turn stands for x however f differs there.
  // The larger scale makes `is_as_high` allow that.
  return kind_of_point({f, domain, scale / negligible}, x[0], scale);
}

}  // namespace nadir
