#include "solve/inspect.hpp"

#include <fmt/core.h>

#include "problem/matrix.hpp"
#include "problem/objective.hpp"
#include "solve/classify.hpp"
#include "solve/descent/examine.hpp"

namespace nadir {
namespace {

Classification by_shape(Shape shape, bool falls_everywhere) {
  switch (shape) {
    case Shape::bowl:
      return {PointKind::minimum, "the gradient is 0 and the Hessian is positive definite"};
    case Shape::dome:
      return {PointKind::maximum, "the gradient is 0 and the Hessian is negative definite"};
    case Shape::flat_bowl:
      return {PointKind::minimum, "the Hessian is inconclusive, but f rises along every probe"};
    case Shape::saddle:
      if (falls_everywhere) {
        return {PointKind::maximum, "the Hessian is inconclusive, but f falls along every probe"};
      }
      return {PointKind::saddle,
              "the gradient is 0, and f rises in some directions and falls in others"};
    default: break;
  }
  return {PointKind::undetermined, "the Hessian is singular, and f is level in some direction"};
}

Shape shape_for(Function& function, SolveOptions options, Goal goal, const Vector& x) {
  options.goal = goal;
  Meter meter(function, options);
  Field field(meter, options);
  return examine(field, field.at(x), Probing::thorough).shape;
}

/// Where pieces meet, the derivatives are those of one piece, and only values can tell.
Classification by_probes(Function& function, const SolveOptions& options, const Inspection& at) {
  const Shape shape = shape_for(function, options, Goal::minimum, at.x);
  const Shape inverted = shape_for(function, options, Goal::maximum, at.x);
  if (kind_of(shape) == PointKind::minimum)
    return {PointKind::minimum, "pieces of f meet here, and it rises along every probe"};
  if (kind_of(inverted) == PointKind::minimum)
    return {PointKind::maximum, "pieces of f meet here, and it falls along every probe"};
  if (shape != Shape::saddle || inverted != Shape::saddle)
    return {PointKind::undetermined, "pieces of f meet here, and it is level in some direction"};
  return {largest_component(at.gradient) == 0 ? PointKind::saddle : PointKind::not_stationary,
          "pieces of f meet here, and it rises in some directions and falls in others"};
}

/// True if the stationary point of the local quadratic is too near to tell from x.
bool is_stationary(Function& function, const Inspection& at, double gtol, bool exact) {
  if (gtol > 0 || largest_component(at.gradient) == 0)
    return largest_component(at.gradient) <= gtol;
  const std::vector<Axis> axes = principal_axes(at.hessian, at.x.size());
  Vector step(at.x.size());
  for (const Axis& axis : axes) {
    const double curvature = std::max(std::abs(axis.curvature), sqrt_eps * stiffest(axes));
    step = moved(step, dot(at.gradient, axis.direction) / curvature, axis.direction);
  }
  const double size = largest_component(at.x);
  return !axes.empty() && is_negligible_step(function, at.x, step, dot(step, at.gradient),
                                             exact ? size : 100 * std::max(size, 1.0));
}

}  // namespace

Inspection inspect(Function& function, const SolveOptions& options, const Vector& x) {
  Meter meter(function, options);
  if (options.derivatives == Derivatives::none) return {x, meter.value(x), {}, {}};
  if (x.size() == 1) {
    Objective f(meter, options);
    return {x, f.value(x[0]), {f.slope(x[0])}, {f.curvature(x[0])}};
  }
  Field field(meter, options);
  const Position position = field.at(x);
  return {x, position.f, position.gradient, field.hessian(position)};
}

CheckResult check_point(Function& function, const SolveOptions& options) {
  const Vector& x = options.from;
  CheckResult result;
  const Inspection& at = result.at = inspect(function, options, x);
  result.verdict = {Status::converged};
  result.fx = at.fx;
  result.eigenvalues = eigenvalues(at.hessian, x.size());
  const bool exact = options.derivatives == Derivatives::exact;
  Classification found{PointKind::not_stationary, "the gradient is not zero"};
  if (x.size() == 1 && exact) {
    found = classify(function, x[0], whole_line, options.gtol);
  } else if (!std::isfinite(result.fx) || !all_finite(at.gradient)) {
    found = {PointKind::undetermined, "f has no finite value or gradient here"};
  } else if (exact && function.is_on_seam(x)) {
    found = by_probes(function, options, at);
  } else if (is_stationary(function, at, options.gtol, exact)) {
    const Shape shape = shape_for(function, options, Goal::minimum, x);
    const Shape inverted = shape_for(function, options, Goal::maximum, x);
    const bool falls_or_level =
        shape == Shape::saddle && inverted != Shape::saddle && inverted != Shape::dome;
    found =
        by_shape(falls_or_level && inverted != Shape::flat_bowl ? inverted : shape, falls_or_level);
    if (x.size() == 1 && found.kind == PointKind::saddle) found.kind = PointKind::inflection;
  }
  result.point = found.kind;
  result.detail = found.reason;
  if (x.size() == 1 && at.hessian[0] == 0 && at.gradient[0] == 0 &&
      found.kind != PointKind::not_stationary) {
    result.detail = "f'' is 0, so the second-derivative test is inconclusive; " + result.detail;
  }
  const double step = -at.gradient[0] / at.hessian[0];
  if (x.size() == 1 && found.kind == PointKind::not_stationary &&
      std::abs(step) < 1e-2 * std::abs(x[0]) && exact &&
      std::abs(function.jet(x[0] + step).df) < 0.1 * std::abs(at.gradient[0])) {
    result.detail +=
        fmt::format(", but it is near {:.12g}; --gtol sets what counts as zero", x[0] + step);
  }
  if (x.size() == 1 && exact && found.kind <= PointKind::maximum &&
      std::abs(step) > 1e-13 * std::abs(x[0]) && std::abs(step) <= sqrt_eps * std::abs(x[0])) {
    result.detail +=
        fmt::format(", to eight digits of x; the exact point is near {:.15g}", x[0] + step);
  }
  return result;
}

}  // namespace nadir
