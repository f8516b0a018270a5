#include "certify/several.hpp"

namespace nadir {
namespace {

Box ball_around(const Vector& x, double radius) { return box_around(x, Vector(x.size(), radius)); }

/// From z to the far sides of the box, and 0 in the unknowns that it lacks.
Vector radii_to(const Box& box, const Vector& z) {
  Vector radii(z.size());
  for (std::size_t i = 0; i < box.size(); ++i)
    radii[i] = farthest_from_zero((box[i] - z[i]).outward());
  return radii;
}

KktEquations equations_of(const Programme& programme, std::span<const std::size_t> working,
                          std::int64_t& checks) {
  std::vector<std::size_t> free = programme.objective.uses();
  Box held(free.size());
  Relations active;
  for (const std::size_t k : working) {
    const Relation& constraint = programme.constraints[k];
    if (k < programme.given) {
      active.push_back(constraint);
      continue;
    }
    std::erase(free, constraint.uses()[0]);
    held[constraint.uses()[0]] = FastInterval(as_typed(constraint.offset()));
  }
  return {programme.objective, std::move(active), std::move(free), std::move(held), checks};
}

/// In high precision where doubles cannot tell.
bool is_met(const Relation& constraint, const Box& x, bool strictly, std::int64_t& checks) {
  const auto holds = [&]<class I>(const std::vector<I>& box) {
    const EnclosureOf<I> found = constraint.over(box, 0, checks).f;
    return found.is_defined() && (strictly ? found.value().sign() > 0 : I(0.0) <= found.value());
  };
  const WorkingPrecision precision(WorkingPrecision::medium);
  return !constraint.is_equality && constraint.can_be_enclosed() &&
         (holds(x) || holds(as_intervals<Interval>(x)));
}

}  // namespace

std::optional<Certified> SystemChecker::solution(const Vector& z, const Vector& x) const {
  const std::optional<EnclosedZero> zero = EnclosedZero::near(equations, z, Arithmetic::mpfr);
  if (!zero) return std::nullopt;
  const double bound = zero->distance_to(x);
  const bool is_alone =
      bound == 0 || zero->within(equations, zero->values, radii_to(ball_around(x, bound), z));
  return Certified{{is_alone, bound}, zero->box};
}

std::optional<Certified> SystemChecker::exact_solution(const Vector& z, const Vector& x) const {
  const Box values = equations.values(as_box(z), Arithmetic::mpfr);
  if (values.empty() || !std::ranges::all_of(values, &FastInterval::is_zero)) return std::nullopt;
  return Certified{{false, distance_to(as_box(z), x)}, as_box(z)};
}

MinimumChecker::MinimumChecker(const Programme& programme, std::vector<std::size_t> working,
                               std::int64_t& checks)
    : programme_(programme),
      working_(std::move(working)),
      equations_(equations_of(programme, working_, checks)),
      checks_(checks) {}

bool MinimumChecker::meets_the_others(const Box& x, Strictly strictly) const {
  for (std::size_t k = 0; k < programme_.constraints.size(); ++k) {
    if (std::ranges::count(working_, k) == 0 &&
        !is_met(programme_.constraints[k], x, strictly == Strictly::yes, checks_))
      return false;
  }
  return true;
}

bool MinimumChecker::has_positive_multipliers(const KktEquations& equations, const Box& z) const {
  for (std::size_t k = 0; k < equations.active().size(); ++k) {
    if (!equations.active()[k].is_equality && z[equations.free().size() + k].sign() <= 0)
      return false;
  }
  const auto are_positive = [&](Arithmetic arithmetic) {
    const Box slopes = equations.all_values(z, arithmetic);
    return !slopes.empty() && std::ranges::all_of(working_, [&](std::size_t k) {
      const Relation& bound = programme_.constraints[k];
      return k < programme_.given || bound.is_equality ||
             slopes[bound.uses()[0]].sign() == bound.sign();
    });
  };
  return working_.size() == equations.active().size() || are_positive(Arithmetic::doubles) ||
         are_positive(Arithmetic::mpfr);
}

// Any minimum in the ball meets the KKT equations but for the values of the working inequalities,
// which may be anywhere in their ranges, and with the held variables anywhere in the ball. The
// equations are linear in the multipliers, so the test with that slack encloses them. If they are
// all positive, there is no slack, and the minimum is the one zero.
bool MinimumChecker::is_alone(const EnclosedZero& zero, const Vector& z, const Box& ball,
                              Arithmetic arithmetic) const {
  if (!meets_the_others(ball, Strictly::yes)) return false;
  const KktEquations loose = equations_.held_in(ball);
  const std::size_t n = loose.free().size();
  Box values = n == ball.size() || z.empty() ? zero.values : loose.values(as_box(z), arithmetic);
  for (std::size_t k = 0; k < loose.active().size() && !values.empty(); ++k) {
    if (!loose.active()[k].is_equality)
      values[n + k] = values[n + k] + hull(loose.active()[k].over(ball, 0, checks_).f.value(), 0.0);
  }
  const std::optional<EnclosedZero> all =
      zero.within(loose, values, radii_to(picked(ball, loose.free()), z));
  return all && has_positive_multipliers(
                    loose, with_components(all->box, first_places(n), picked(ball, loose.free())));
}

std::optional<Certified> MinimumChecker::minimum(const Vector& z, const Vector& x,
                                                 Arithmetic arithmetic) const {
  const std::optional<EnclosedZero> zero =
      equations_.can_be_enclosed() ? EnclosedZero::near(equations_, z, arithmetic) : std::nullopt;
  if (!zero) return std::nullopt;
  const Box box = equations_.point_in(zero->box);
  const std::size_t n = equations_.free().size();
  // With as many constraints as free variables, no direction is left to curve in.
  const bool curves_up = equations_.active().size() == n || curves_up_in(zero->jacobian, n);
  if (!curves_up || !has_positive_multipliers(equations_, zero->box) ||
      !meets_the_others(box, Strictly::no))
    return std::nullopt;
  const Vector free_x = picked(x, equations_.free());
  // The distance is exact to a dozen digits. With this to spare, a check by other means confirms
  // the bound without needing as many.
  constexpr double spare = 1 + 0x1p-10;
  const double bound = spare * std::max(zero->distance_to(free_x),
                                        distance_to(equations_.point_in(as_box(free_x)), x));
  return Certified{{bound == 0 || is_alone(*zero, z, ball_around(x, bound), arithmetic), bound},
                   box};
}

std::optional<Certificate> MinimumChecker::under_constraints(const Certificate& within_bounds,
                                                             const Vector& x) const {
  const Box ball = ball_around(x, within_bounds.bound());
  for (std::size_t k = 0; k < programme_.given; ++k) {
    const Relation& constraint = programme_.constraints[k];
    if (!is_met(constraint, ball, true, checks_)) return std::nullopt;
  }
  return within_bounds;
}

}  // namespace nadir
