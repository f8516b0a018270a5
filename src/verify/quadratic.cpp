#include "verify/quadratic.hpp"

#include "linear/symmetric.hpp"

namespace nadir {
namespace {

/// The fast Hessian serves if its diagonal has this many digits, and is far from underflow.
constexpr double usable_doubt = 1e-6;
constexpr double least_usable = 1e-200;
/// Curvature under this share of the greatest is rounding error in the eigenvalues.
constexpr double faintest_curvature = 1e-15;
/// The iteration has converged if its last step is this share of the reach. A tail such as
/// exp(-x), where Newton's steps do not shrink, stays far above that.
constexpr double settled_share = 1e-6;

bool is_usable(const Box& hessian, std::size_t n) {
  if (hessian.empty() || !all_finite(middles(hessian))) return false;
  for (std::size_t i = 0; i < n; ++i) {
    const FastInterval entry = hessian[i * n + i];
    const double size = nearest_to_zero(entry.outward());
    if (!entry.is_zero() && !(size > least_usable && entry.width().hi() < usable_doubt * size))
      return false;
  }
  return true;
}

Box all_scaled(const Quadratic& at, const std::vector<Interval>& terms) {
  Box box;
  for (const Interval& term : terms) box.push_back(at.scaled(term));
  return box;
}

struct NewtonStep {
  Vector taken;
  /// With the directions that were left out too, each at no less than the faintest curvature.
  Vector whole;
};

NewtonStep newton_step(const Quadratic& at, Seeking seeking) {
  const Vector gradient = middles(at.gradient);
  const Matrix hessian = Matrix::square(middles(at.hessian));
  if (const auto solution = solve_if_definite(hessian, gradient, faintest_curvature))
    return {scaled(-1, *solution), *solution};
  const std::vector<Axis> axes = principal_axes(hessian);
  const double faintest = faintest_curvature * stiffest(axes);
  NewtonStep step{Vector(at.x.size()), Vector(at.x.size())};
  for (const Axis& axis : axes) {
    const double slope = dot(gradient, axis.direction);
    if (slope == 0) continue;
    if ((seeking == Seeking::minimum ? axis.curvature : std::abs(axis.curvature)) > faintest)
      step.taken = moved(step.taken, -slope / axis.curvature, axis.direction);
    step.whole =
        moved(step.whole, slope / std::max(std::abs(axis.curvature), faintest), axis.direction);
  }
  return step;
}

/// At a quartic minimum each step gains a third, so 100 gain all digits. With many variables each
/// costs n^3, and a few must do.
int most_steps(std::size_t n) {
  return static_cast<int>(std::clamp(1e8 / std::pow(static_cast<double>(n), 3), 3.0, 100.0));
}

}  // namespace

Box box_around(const Vector& x, const Vector& radii) {
  Box box;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double radius = std::max(radii[i], least_step_at(x[i]));
    box.push_back(FastInterval(-radius, radius) + x[i]);
  }
  return box;
}

Vector middles(const Box& box) {
  Vector x;
  for (const FastInterval side : box)
    x.push_back(side.is_bounded() ? side.nearest() : not_a_number);
  return x;
}

std::optional<Quadratic> Quadratic::fast(const Enclosures& f, const Vector& x) {
  BoxEnclosure<FastInterval> at = f.over_box(Box(x.begin(), x.end()), 2);
  if (!is_usable(at.hessian, x.size())) return std::nullopt;
  return Quadratic{x, std::move(at.gradient), std::move(at.hessian)};
}

std::optional<Quadratic> Quadratic::precise(const Enclosures& f, const Vector& x) {
  const WorkingPrecision precision(WorkingPrecision::medium);
  std::optional<Quadratic> model = fast(f, x);
  const BoxEnclosure<Interval> at = f.resolved(x, model ? 1 : 2);
  if (at.gradient.empty()) return std::nullopt;
  if (!model) {
    Interval size;
    for (const Interval& entry : at.hessian) size = max(size, abs(entry).upper());
    if (!size.is_bounded()) return std::nullopt;
    model = Quadratic{x, {}, {}, size.is_zero() ? 1.0 : size};
    model->hessian = all_scaled(*model, at.hessian);
  }
  model->gradient = all_scaled(*model, at.gradient);
  return model;
}

Box Quadratic::hessian_over(const Enclosures& f, const Box& box) const {
  if (!unit) return f.over_box(box, 2).hessian;
  const WorkingPrecision precision(WorkingPrecision::medium);
  std::vector<Interval> wide;
  for (const FastInterval side : box) wide.emplace_back(side.lo(), side.hi());
  return all_scaled(*this, f.over_box(wide, 2).hessian);
}

FastInterval Quadratic::scaled(const Interval& y) const {
  const Range range = (unit ? y / *unit : y).outward();
  const double least = neighbour(0, 1);
  return {y.sign() > 0 ? std::max(range.lo, least) : range.lo,
          y.sign() < 0 ? std::min(range.hi, -least) : range.hi};
}

Refinement refine(const Enclosures& f, Quadratic start, const Vector& reach, Seeking seeking) {
  const Vector origin = start.x;
  Refinement last{std::move(start), false};
  for (int steps = 0; steps < most_steps(origin.size()); ++steps) {
    const auto [step, whole] = newton_step(last.at, seeking);
    Vector x = moved(last.at.x, 1, step);
    bool is_negligible = true;
    last.has_converged = true;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (!(std::abs(x[i] - origin[i]) <= reach[i])) return {std::move(last.at), false};
      last.has_converged = last.has_converged && std::abs(whole[i]) <= settled_share * reach[i];
      // A variable that converges on 0 never gets there.
      if (std::abs(x[i]) <= eps * reach[i] && std::abs(x[i]) <= std::abs(step[i]) * 4) x[i] = 0;
      is_negligible =
          is_negligible &&
          (x[i] == last.at.x[i] || (x[i] != 0 && std::abs(step[i]) <= eps * std::abs(x[i]) / 2));
    }
    std::optional<Quadratic> next = is_negligible ? std::nullopt : Quadratic::precise(f, x);
    if (!next) break;
    last.at = std::move(*next);
  }
  return last;
}

}  // namespace nadir
