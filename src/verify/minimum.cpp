#include "verify/minimum.hpp"

#include "verify/locate.hpp"
#include "verify/newton.hpp"

namespace nadir {
namespace {

/// The bounds that x stands on, and that f falls towards.
KktPoint held_by_bounds(const Programme& programme, const Vector& x, const Vector& scales) {
  KktPoint point{x, scales, Vector(programme.constraints.size()), {}, {}};
  if (!programme.bounds.touch(x)) return point;
  const Vector gradient = programme.objective.gradient(x);
  for (std::size_t k = 0; k < programme.constraints.size(); ++k) {
    const Relation& bound = programme.constraints[k];
    if (bound.value(x) <= 0 &&
        (bound.is_equality || !(bound.sign() * gradient[bound.uses()[0]] <= 0)))
      point.working.push_back(k);
  }
  return point;
}

}  // namespace

MinimumProver::MinimumProver(const Programme& programme, KktPoint start, std::int64_t& checks)
    : point(std::move(start)),
      programme_(programme),
      checker_(programme, point.working, checks),
      checks_(checks) {
  for (const std::size_t k : point.working) {
    const Relation& constraint = programme.constraints[k];
    if (k >= programme.given) point.x[constraint.uses()[0]] = constraint.offset();
  }
}

MinimumProver::MinimumProver(const Programme& programme, const Vector& x, const Vector& scales,
                             std::int64_t& checks)
    : MinimumProver(programme, held_by_bounds(programme, x, scales), checks) {}

Vector MinimumProver::unknowns() const {
  Vector z = picked(point.x, checker_.equations().free());
  for (const std::size_t k : point.working) {
    if (k < programme_.given) z.push_back(point.multipliers[k]);
  }
  return z;
}

std::optional<ProvedMinimum> MinimumProver::as_it_stands() const {
  const std::optional<Certified> found = checker_.minimum(unknowns(), point.x, Arithmetic::doubles);
  return found ? std::optional(ProvedMinimum{*found, point.x}) : std::nullopt;
}

std::optional<ProvedMinimum> MinimumProver::nearby(const Vector& reach, const Choice& choose) {
  const std::vector<std::size_t>& free = checker_.equations().free();
  const Vector start = point.x;
  std::vector<Range> ranges;
  ranges.reserve(free.size());
  for (const std::size_t i : free) ranges.push_back(programme_.bounds.of(i));
  if (!free.empty()) checker_.choose_unit(unknowns());
  const Refinement refined =
      refine(checker_.equations(), unknowns(), {picked(reach, free), Bounds(ranges)});
  has_converged = refined.has_converged;
  point.x = with_components(point.x, free, refined.z);
  std::size_t next = free.size();
  for (const std::size_t k : point.working) {
    if (k < programme_.given) point.multipliers[k] = refined.z[next++];
  }
  if (has_converged) {
    const Vector x = choose ? choose(point.x) : point.x;
    if (const std::optional<Certified> found = checker_.minimum(refined.z, x, Arithmetic::mpfr))
      return ProvedMinimum{*found, x};
  }
  const bool is_scalar = start.size() == 1 && checker_.equations().active().empty();
  return is_scalar ? in_one_variable(has_converged ? point.x[0] : start[0], reach[0], choose)
                   : std::nullopt;
}

/// The theorems of one variable need no curvature and no smoothness.
std::optional<ProvedMinimum> MinimumProver::in_one_variable(double x, double reach,
                                                            const Choice& choose) {
  const Expression& objective = programme_.objective;
  if (!objective.can_be_enclosed() || objective.is_costly()) return std::nullopt;
  const Enclosures f(*objective.formula()->enclosers(), objective.sign(), checks_);
  const Location found = locate_minimum({f, programme_.bounds.of(0), point.scales[0]}, x, reach);
  if (!found.proved) return std::nullopt;
  const Vector shown = choose ? choose({found.x}) : Vector{found.x};
  const std::optional<Certificate> certificate = checker_.under_constraints(
      ScalarChecker(f, Sought::minimum).about(*found.proved, shown[0]), shown);
  if (!certificate) return std::nullopt;
  point.x = {found.x};
  return ProvedMinimum{{*certificate, {FastInterval(found.where)}}, shown, false};
}

std::optional<Quadratic> MinimumProver::quadratic_at(const Vector& x) const {
  const KktEquations& equations = checker_.equations();
  Quadratic at{x, middles(equations.values(as_box(x), Arithmetic::mpfr)),
               Matrix::square(middles(equations.slopes_at(x).jacobian)), equations.unit()};
  const bool is_smooth =
      !at.gradient.empty() && !at.hessian.empty() && all_finite(at.hessian.entries);
  return is_smooth ? std::optional(std::move(at)) : std::nullopt;
}

}  // namespace nadir
