#include "solve/inspect.hpp"

#include <fmt/core.h>

#include "linear/symmetric.hpp"
#include "problem/objective.hpp"
#include "solve/constrained/constrained.hpp"
#include "verify/judge.hpp"
#include "verify/kind.hpp"

namespace nadir {
Inspection inspect(Function& function, const SolveOptions& options, const Vector& x) {
  Meter meter(function, options);
  if (options.derivatives == Derivatives::none) return {x, meter.value(x), {}, {}};
  if (x.size() == 1) {
    Objective f(meter, options);
    return {x, f.value(x[0]), {f.slope(x[0])}, {f.curvature(x[0])}};
  }
  Field field(meter, options);
  const Position position = field.at(x);
  return {x, position.f, position.gradient, field.hessian(position).entries};
}

CheckResult check_point(Function& function, const SolveOptions& options) {
  const Vector& x = options.from;
  CheckResult result;
  const Inspection& at = result.at = inspect(function, options, x);
  result.verdict = judge({Answer::done});
  result.fx = at.fx;
  result.eigenvalues = eigenvalues(Matrix::square(at.hessian));
  const bool exact = options.derivatives == Derivatives::exact;
  const Classification found = kind_of_point(function, x, whole_line, options.gtol);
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
  if (x.size() == 1 && exact &&
      (found.kind == PointKind::minimum || found.kind == PointKind::maximum) &&
      std::abs(step) > 1e-13 * std::abs(x[0]) && std::abs(step) <= sqrt_eps * std::abs(x[0])) {
    result.detail +=
        fmt::format(", to eight digits of x; the exact point is near {:.15g}", x[0] + step);
  }
  return result;
}

CheckResult check_under(const Relations& constraints, Function& function,
                        const SolveOptions& options) {
  const Vector& x = options.from;
  CheckResult result = check_point(function, options);
  Meter meter(function, options);
  const Vector scales = Field(meter, options).scales(x);
  const Programme programme(function, constraints, options);
  const KktPoint point = estimate_multipliers(programme, x, scales, near_constraint);
  result.constraints = constraint_states(programme, point);
  result.point = PointKind::not_stationary;
  result.detail =
      point.is_feasible
          ? "no multipliers of the right signs let the active constraints balance the gradient"
          : "the point breaks a constraint";
  for (const Goal goal : {Goal::minimum, Goal::maximum}) {
    const Programme turned(function, orientation(goal), x.size(), constraints, options.bounds);
    KktPoint found = estimate_multipliers(turned, x, scales, near_constraint);
    const DescentEnding ending =
        verify_constrained(turned, found, near_constraint, meter.counts.checks);
    if (ending.point == PointKind::not_stationary) continue;
    result.constraints = constraint_states(turned, found);
    if (ending.verdict.ok()) {
      result.point = as_seen_by_user(PointKind::minimum, goal);
      result.detail = "the KKT conditions hold: " + ending.verdict.message({goal});
      break;
    }
    if (result.point != PointKind::not_stationary) continue;
    result.point = ending.point;
    result.detail =
        "the KKT conditions hold, but along the constraints this is no minimum and no maximum";
  }
  return result;
}

}  // namespace nadir
