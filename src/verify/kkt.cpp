// Krawczyk's test on the equations of Karush, Kuhn and Tucker for the working constraints. With
// multipliers of the right sign, the other constraints met, and a Hessian that is definite along
// the working ones, their solution is a strict minimum (Nocedal and Wright, Numerical Optimization,
// 2006, theorem 12.6). The test shows that no matrix of these equations over its box is singular,
// so all have the inertia of the one at x.
#include "verify/kkt.hpp"

#include "formula/tape/row_evaluator.hpp"
#include "linear/symmetric.hpp"
#include "verify/accept.hpp"
#include "verify/zero_box.hpp"

namespace nadir {
namespace {

/// Newton's method has converged if its last step is this share of the scales.
constexpr double converged_step = 1e-7;
/// What is left of the equations must be this small beside their terms.
constexpr double balanced_share = 1e-9;

constexpr Verdict unbalanced_verdict{
    Status::stalled,
    "no step makes progress, though the constraints do not balance the gradient: there may be a "
    "kink, a pole or a cusp here; try another --from{or_auto}"};

/// The unknowns are x, and then the multipliers of the working constraints.
class KktEquations {
 public:
  KktEquations(const Programme& programme, const std::vector<std::size_t>& working, std::size_t n,
               std::int64_t& checks)
      : programme_(programme),
        working_(working),
        n_(n),
        size_(n + working.size()),
        checks_(checks) {}

  [[nodiscard]] bool can_be_enclosed() const {
    return programme_.objective.can_be_enclosed() && nadir::can_be_enclosed(programme_.constraints);
  }

  /// Empty where a formula is not smooth.
  [[nodiscard]] Box values(const Vector& unknowns) const {
    const Vector x = point_in(unknowns);
    if (!can_be_enclosed()) {
      Vector sums = programme_.objective.gradient(x);
      for (std::size_t k = 0; k < working_.size(); ++k)
        sums = moved(sums, -unknowns[n_ + k], constraint(k).gradient(x));
      for (std::size_t k = 0; k < working_.size(); ++k) sums.push_back(-constraint(k).value(x));
      return {sums.begin(), sums.end()};
    }
    return programme_.objective.formula()->enclosers()->is_costly()
               ? enclosed_values<FastInterval>(unknowns)
               : enclosed_values<Interval>(unknowns);
  }

  [[nodiscard]] Matrix jacobian(const KktPoint& point) const {
    const Matrix hessian = programme_.hessian(point.x, point.multipliers, Vector(n_, 1.0));
    Matrix whole(size_, size_);
    for (std::size_t at = 0; at < n_ * n_; ++at) whole(at / n_, at % n_) = hessian.entries[at];
    for (std::size_t k = 0; k < working_.size(); ++k) {
      const Vector normal = constraint(k).gradient(point.x);
      for (std::size_t j = 0; j < n_; ++j) whole(n_ + k, j) = whole(j, n_ + k) = -normal[j];
    }
    return whole;
  }

  [[nodiscard]] Box jacobian_over(const Box& unknowns) const {
    const Box x = point_in(unknowns);
    Box whole(size_ * size_);
    for (std::size_t k = 0; k <= working_.size(); ++k) {
      const bool is_objective = k == working_.size();
      const Expression& part = is_objective ? programme_.objective : constraint(k);
      const BoxEnclosure<FastInterval> found = part.over(x, 2, checks_);
      if (found.hessian.empty()) return {};
      const std::vector<std::size_t>& uses = part.uses();
      for (std::size_t at = 0; at < found.hessian.size(); ++at) {
        FastInterval& entry = whole[uses[at / uses.size()] * size_ + uses[at % uses.size()]];
        entry = entry + (is_objective ? found.hessian[at] : -unknowns[n_ + k] * found.hessian[at]);
      }
      for (std::size_t j = 0; j < n_ && !is_objective; ++j)
        whole[j * size_ + n_ + k] = whole[(n_ + k) * size_ + j] = -found.gradient[j];
    }
    return whole;
  }

  template <class Number>
  [[nodiscard]] std::vector<Number> point_in(const std::vector<Number>& unknowns) const {
    return {unknowns.begin(), unknowns.begin() + static_cast<std::ptrdiff_t>(n_)};
  }

 private:
  [[nodiscard]] const Expression& constraint(std::size_t k) const {
    return programme_.constraints[working_[k]];
  }

  template <class I>
  [[nodiscard]] Box enclosed_values(const Vector& unknowns) const {
    const std::vector<I> x = point_in(std::vector<I>(unknowns.begin(), unknowns.end()));
    std::vector<I> sums = programme_.objective.over(x, 1, checks_).gradient;
    for (std::size_t k = 0; k < working_.size() && !sums.empty(); ++k) {
      const BoxEnclosure<I> found = constraint(k).over(x, 1, checks_);
      if (found.gradient.empty()) return {};
      for (const std::size_t j : constraint(k).uses())
        sums[j] = sums[j] - found.gradient[j] * unknowns[n_ + k];
      sums.push_back(-found.f.value());
    }
    Box values;
    for (const I& sum : sums) values.push_back(as_fast(sum));
    return values;
  }

  const Programme& programme_;
  const std::vector<std::size_t>& working_;
  std::size_t n_, size_;
  std::int64_t& checks_;
};

Vector unknowns_of(const KktPoint& point) {
  Vector unknowns = point.x;
  for (const std::size_t i : point.working) unknowns.push_back(point.multipliers[i]);
  return unknowns;
}

/// Ruiz's scaling (2001), so that a small curvature in one variable is not taken for none.
Vector equilibrate(Matrix& a) {
  constexpr int rounds = 6;
  Vector all(a.rows, 1.0);
  for (int round = 0; round < rounds; ++round) {
    Vector factors = row_balance(a);
    for (double& factor : factors) factor = std::sqrt(factor);
    a.scale_rows(factors);
    a.scale_columns(factors);
    all = products(all, factors);
  }
  return all;
}

/// Newton's method. False unless it converges within reach.
bool refine_kkt(const KktEquations& equations, KktPoint& point, double reach,
                const Bounds& bounds) {
  constexpr double null_share = 1e-14;
  const Vector start = point.x;
  const double size = static_cast<double>(start.size() + point.working.size());
  const auto most_steps = static_cast<int>(std::clamp(1e8 / (size * size * size), 3.0, 100.0));
  double last_step = infinity;
  for (int steps = 0; steps < most_steps; ++steps) {
    const Vector unknowns = unknowns_of(point);
    const Vector values = middles(equations.values(unknowns));
    Matrix jacobian = equations.jacobian(point);
    if (values.empty() || !all_finite(values) || !all_finite(jacobian.entries)) return false;
    const Vector factors = equilibrate(jacobian);
    const Vector step =
        products(LeastSquares(jacobian, null_share).solve(products(values, factors)), factors);
    const Vector next = moved(unknowns, -1, step);
    const double before = std::exchange(last_step, size_in(point.scales, equations.point_in(step)));
    if (next == unknowns || (last_step >= before && before < converged_step)) break;
    point.x = equations.point_in(next);
    for (std::size_t j = 0; j < start.size(); ++j) {
      if (std::abs(next[j]) <= eps * point.scales[j] && std::abs(next[j]) <= 4 * std::abs(step[j]))
        point.x[j] = 0;
    }
    point.x = bounds.nearest(point.x);
    point.multipliers =
        with_components(point.multipliers, point.working, std::span(next).subspan(start.size()));
    if (!(size_in(point.scales, moved(point.x, -1, start)) <= reach)) return false;
  }
  return last_step < converged_step;
}

bool curves_up(const Programme& programme, const KktPoint& point) {
  const Linearisation model = programme.linearise(point.x, programme.values(point.x), point.scales);
  const Matrix along = null_space(model.normals(point.working));
  if (along.columns == 0) return true;
  const Matrix reduced =
      along.transposed() * (programme.hessian(point.x, point.multipliers, point.scales) * along);
  return solve_if_definite(reduced, Vector(reduced.rows), 16 * eps).has_value();
}

std::optional<Evidence> prove_minimum(const Programme& programme, const KktEquations& equations,
                                      const KktPoint& point, std::int64_t& checks) {
  if (!equations.can_be_enclosed() || !curves_up(programme, point)) return std::nullopt;
  const std::size_t n = point.x.size();
  const Vector unknowns = unknowns_of(point);
  const Box values = equations.values(unknowns);
  const std::optional<ZeroBox> zero =
      values.empty()
          ? std::nullopt
          : enclose_zero(
                unknowns, values, [&](const Box& box) { return equations.jacobian_over(box); }, n);
  if (!zero) return std::nullopt;
  const Box around = box_around(point.x, Vector(n, zero->bound));
  for (std::size_t i = 0; i < programme.constraints.size(); ++i) {
    const Relation& constraint = programme.constraints[i];
    const auto k =
        static_cast<std::size_t>(std::ranges::find(point.working, i) - point.working.begin());
    if (k < point.working.size()) {
      if (!constraint.is_equality && zero->box[n + k].sign() <= 0) return std::nullopt;
      continue;
    }
    const EnclosureOf<FastInterval> value = constraint.over(around, 0, checks).f;
    if (constraint.is_equality || !value.is_defined() || value.value().sign() <= 0)
      return std::nullopt;
  }
  return Evidence{zero->is_alone ? Proof::unique : Proof::exists, zero->bound};
}

/// Beside a pole, a kink or an edge, derivatives say nothing of the distances that probes cover.
bool is_smooth_around(const Programme& programme, const KktPoint& point, std::int64_t& checks) {
  constexpr double clearance = 1e-5;
  const Box box = box_around(point.x, scaled(clearance, point.scales));
  const auto is_within = [&](const Expression& part, Regularity worst) {
    return !part.can_be_enclosed() || part.over(box, 0, checks).f.regularity <= worst;
  };
  for (std::size_t i = 0; i < programme.given; ++i) {
    const bool is_active = std::ranges::count(point.active, i) > 0;
    if (!is_within(programme.constraints[i], is_active ? Regularity::smooth : Regularity::kinked))
      return false;
  }
  return is_within(programme.objective, Regularity::smooth);
}

Place place_of(const Programme& programme, const KktPoint& point) {
  const auto is_a_bound = [&](std::size_t i) { return i >= programme.given; };
  return std::ranges::any_of(point.active, is_a_bound) ? Place::on_boundary : Place::inside;
}

}  // namespace

KktPoint estimate_multipliers(const Programme& programme, const Vector& x, const Vector& scales,
                              double near) {
  const Linearisation model = programme.linearise(x, programme.values(x), scales);
  KktPoint point{x, scales, Vector(model.constraints.size()), {}, {}, infinity, true};
  std::vector<LinearConstraint> cone;
  for (std::size_t i = 0; i < model.constraints.size(); ++i) {
    const auto& [normal, value, is_equality] = model.constraints[i];
    const double slope = all_finite(normal) ? largest_component(normal) : 0;
    if (std::abs(value) <= near * slope) {
      point.active.push_back(i);
      cone.push_back({normal, 0, is_equality});
    } else if (is_equality || !(value > 0)) {
      point.is_feasible = false;
    }
  }
  const std::optional<QuadraticSolution> solution =
      model.is_finite() ? nearest_step(model.gradient, cone) : std::nullopt;
  if (!solution) return point;
  point.working = picked(point.active, solution->working);
  point.multipliers = with_components(point.multipliers, point.active, solution->multipliers);
  point.imbalance = length(solution->step);
  return point;
}

DescentEnding verify_constrained(const Programme& programme, KktPoint& point, double reach,
                                 const Bounds& bounds, std::int64_t& checks) {
  const WorkingPrecision precision(WorkingPrecision::medium);
  DescentEnding unbalanced{unbalanced_verdict, PointKind::not_stationary};
  if (!point.is_feasible || std::isinf(point.imbalance)) return unbalanced;
  const KktEquations equations(programme, point.working, point.x.size(), checks);
  KktPoint refined = point;
  if (!refine_kkt(equations, refined, reach, bounds)) return unbalanced;
  if (const std::optional<Evidence> evidence =
          prove_minimum(programme, equations, refined, checks)) {
    point = refined;
    point.active = point.working;
    return {
        Acceptance::of(
            place_of(programme, point),
            point.working.empty()
                ? "no constraint is active; the gradient is 0, and f curves away in every direction"
                : "the active constraints balance the gradient, and f is worse wherever they allow "
                  "x to move",
            {}, *evidence),
        PointKind::minimum, point.x};
  }
  constexpr double rounding = 1e3 * eps;
  KktPoint exact = estimate_multipliers(programme, refined.x, point.scales, rounding);
  const double terms = length(products(programme.objective.gradient(exact.x), exact.scales)) +
                       largest_component(programme.hessian(exact.x, {}, exact.scales).entries);
  // At a cusp, huge multipliers turn the least error in a constraint into a large one in f.
  const double price = length(products(exact.multipliers, programme.values(exact.x)));
  if (!exact.is_feasible || !(exact.imbalance + price <= balanced_share * terms)) return unbalanced;
  if (!is_smooth_around(programme, exact, checks)) return unbalanced;
  point = std::move(exact);
  DescentEnding ending = probe_feasible_set(programme, point, bounds, checks);
  if (ending.verdict.ok())
    ending.verdict = Acceptance::of(
        place_of(programme, point),
        "the active constraints balance the gradient, and no probe that meets them all is {lower}",
        {}, {});
  return ending;
}

Verdict accept_penalised(const Verdict& of_penalty) {
  return Acceptance::of(
      of_penalty.status() == Status::boundary ? Place::on_boundary : Place::inside,
      "x meets the constraints, and no probe of f with a penalty for breaking them is {lower}", {},
      {});
}

bool is_clear_of_poles(const Programme& programme, const KktPoint& point, std::int64_t& checks) {
  const WorkingPrecision precision(WorkingPrecision::medium);
  const std::vector<Interval> x(point.x.begin(), point.x.end());
  std::vector<Interval> near;
  for (const FastInterval side : box_around(point.x, scaled(sqrt_eps, point.scales)))
    near.emplace_back(side.lo(), side.hi());
  const auto is_clear = [&](const Expression& part) {
    return !part.can_be_enclosed() || (part.over(x, 0, checks).f.is_defined() &&
                                       part.over(near, 0, checks).f.value().is_bounded());
  };
  return is_clear(programme.objective) && std::ranges::all_of(programme.constraints, is_clear);
}

Verdict verify_runaway(const Programme& programme, const Vector& x, const Vector& scales) {
  const auto is_linear = [](const Expression& part) {
    if (part.formula() == nullptr || !part.can_be_enclosed()) return part.formula() == nullptr;
    const Tape& tape = part.formula()->enclosers()->fast.tape();
    return linear_variables(tape, std::vector(tape.variable_count, true)).size() ==
           tape.variable_count;
  };
  if (is_linear(programme.objective) && std::ranges::all_of(programme.constraints, is_linear) &&
      estimate_multipliers(programme, x, scales, near_constraint).is_feasible) {
    // With the constraints' constants taken away, what they still allow is an endless direction.
    const Linearisation model =
        programme.linearise(x, Vector(programme.constraints.size()), Vector(x.size(), 1.0));
    const std::optional<QuadraticSolution> ray = nearest_step(model.gradient, model.constraints);
    if (ray && length(ray->step) > sqrt_eps * length(model.gradient))
      return {Status::unbounded,
              "f {falls} without end within the constraints; one may be missing"};
  }
  return {Status::diverged,
          "f still {falls} as the steps run far away, so it may have no {minimum}; check the "
          "constraints"};
}

}  // namespace nadir
