#include "solve/descent/examine.hpp"

#include "problem/matrix.hpp"
#include "problem/objective.hpp"

namespace nadir {
namespace {

class Examiner {
 public:
  Examiner(Field& field, const Position& at)
      : field_(field), at_(at), faint_(field.meter.has_exact_derivatives() ? 1e-9 : 1e-5) {}

  Examination run(Probing probing) {
    const std::size_t n = at_.x.size();
    const Vector hessian = field_.hessian(at_);
    if (!field_.meter.has_exact_derivatives() && is_rough(hessian))
      return {Shape::rough, Vector(n)};
    const double rounding = std::max(
        field_.least_noise_in(at_.f),
        field_.meter.is_transparent() ? field_.meter.uncounted().rounding_error(at_.x) : 0);
    for (std::size_t i = 0; i < n; ++i) {
      if (!field_.meter.has_exact_derivatives() ||
          hessian[i * n + i] * square(1e-4 * field_.scale(at_.x, i)) < rounding)
        weak_variables_.push_back(i);
    }
    const std::optional<Vector> solution = solve_if_definite(hessian, at_.gradient, 100 * faint_);
    // Where pieces meet, the Hessian is that of one piece and may miss a ridge.
    const bool seam = field_.has_pieces() && field_.meter.uncounted().is_on_seam(at_.x);
    if (seam) probing = Probing::thorough;
    const bool doubts_pieces = field_.has_pieces() && probing == Probing::thorough;
    if (solution && !doubts_pieces && is_firm(hessian, *solution))
      return {Shape::bowl, scaled(-1, *solution)};

    axes_ = principal_axes(hessian, n);
    Examination found{Shape::bowl, Vector(n)};
    if (!axes_.empty())
      found.newton_step = newton_step(at_.gradient, faint_ * stiffest(axes_) * 1e-6);
    if (axes_.empty() || seam) axes_ = principal_axes(Vector(n * n), n);  // as at the tip of a cone
    const double floor = faint_ * stiffest(axes_);

    found.is_whole_step = axes_.front().curvature > floor * 1e-6 && !field_.has_pieces();
    if (axes_.front().curvature < -floor) {
      const Probe across = probe(axes_.front().direction);
      found.lower = across.lower;
      if (found.lower ||
          (across.rising_sides == 2 && axes_.front().curvature < -1e-3 * stiffest(axes_))) {
        found.shape = axes_.back().curvature < -floor ? Shape::dome : Shape::saddle;
        return found;
      }
    }
    if (probing == Probing::thorough || largest_component(at_.gradient) == 0) {
      probe_soft_directions(found, floor);
    } else {
      look_ahead(found, floor);
    }
    return found;
  }

 private:
  struct Probe {
    int rising_sides = 0;
    std::optional<Vector> lower;
  };

  /// The step along `direction` that changes some variable by its own size.
  [[nodiscard]] double reach(const Vector& direction) const {
    double step = infinity;
    for (std::size_t i = 0; i < direction.size(); ++i) {
      step = std::min(step, field_.scale(at_.x, i) / std::abs(direction[i]));
    }
    return step;
  }

  /// Differences smooth over a kink or a pole, which shows as curvature that grows as steps shrink.
  bool is_rough(const Vector& hessian) {
    const std::size_t n = at_.x.size();
    for (std::size_t i = 0; i < n; ++i) {
      Vector step(n);
      step[i] = field_.curvature_step(at_, i) / 8;
      const double bend = (field_.value(moved(at_.x, 1, step)) - at_.f) +
                          (field_.value(moved(at_.x, -1, step)) - at_.f);
      const double expected = std::abs(hessian[i * n + i]) * step[i] * step[i];
      if (std::abs(bend) > 4 * expected && std::abs(bend) > 4 * expected + noise()) return true;
    }
    return false;
  }

  double noise() {
    if (!noise_) noise_ = 16 * field_.noise(at_);
    return *noise_;
  }

  /// A gradient of exactly 0 may be a tail that has been rounded away; it then stays 0 nearby.
  bool gradient_follows(const Vector& hessian) {
    Vector step(at_.x.size());
    for (std::size_t i = 0; i < step.size(); ++i)
      step[i] = 1e-7 * field_.scale(at_.x, i) * (1.5 + std::sin(static_cast<double>(i)));
    const Vector expected = times(hessian, step);
    const Vector found = field_.gradient(moved(at_.x, 1, step), at_.f);
    for (std::size_t i = 0; i < step.size(); ++i) {
      if (!(std::abs(found[i] - expected[i]) <= std::abs(expected[i]) / 2)) return false;
    }
    return true;
  }

  /// True if the curvature is strong enough to matter beside f itself, and holds a little way
  /// beyond the Newton step. Near an inflection or a level tail it is positive, yet neither.
  bool is_firm(const Vector& hessian, const Vector& solution) {
    if (!weak_variables_.empty()) return false;
    if (largest_component(solution) == 0) return gradient_follows(hessian);
    // Far enough for the gradient to stand clear of its rounding error.
    const double stride = std::max(8.0, 1e-11 * reach(solution));
    const Vector beyond = field_.gradient(moved(at_.x, -stride, solution), at_.f);
    const double agreement = dot(beyond, solution) / dot(at_.gradient, solution) / (1 - stride);
    return agreement > 0.5 && agreement < 2;
  }

  [[nodiscard]] Vector newton_step(const Vector& gradient, double floor) const {
    Vector step(gradient.size());
    for (const Axis& axis : axes_) {
      if (axis.curvature > floor) {
        step = moved(step, -dot(gradient, axis.direction) / axis.curvature, axis.direction);
      }
    }
    return step;
  }

  /// Goes both ways along `direction`, ever farther, until f is distinctly lower or higher.
  Probe probe(const Vector& direction) {
    const double unit = reach(direction);
    const double downhill = dot(at_.gradient, direction) > 0 ? -1 : 1;
    const bool is_exact =
        field_.meter.has_exact_derivatives() ||
        std::count(direction.begin(), direction.end(), 0.0) + 1 == std::ssize(direction);
    const double blur = rounding_of_x();
    Probe result;
    for (const double side : {downhill, -downhill}) {
      for (const double fraction : {1e-4, 1e-3, 1e-2, 1e-1, 1.0, 3.0, 30.0}) {
        Vector x = moved(at_.x, side * fraction * unit, direction);
        const double f = field_.value(x);
        if (f < at_.f - noise()) return {0, stride_on(field_, at_.x, std::move(x), f)};
        // A direction from differences is a little askew, and so climbs the valley's side.
        const double askew = is_exact ? 0 : 1e-7 * fraction * unit;
        if (f <= at_.f + noise() + blur + stiffest(axes_) * askew * askew) continue;
        // Far off, the rounding error may be much larger than it is here.
        if (fraction >= 1 && f < infinity && f <= at_.f + 16 * field_.noise({x, f, {}})) continue;
        ++result.rising_sides;
        break;
      }
    }
    return result;
  }

  /// What the rounding of x alone adds to f at a minimum.
  [[nodiscard]] double rounding_of_x() const {
    double rise = 0;
    for (const Axis& axis : axes_)
      rise += std::abs(axis.curvature) * square(8 * eps * reach(axis.direction));
    return rise;
  }

  /// A valley may curve away from every straight line, as in Peano's (y - x^2)(y - 3x^2).
  std::optional<Vector> follow_valley(const Vector& direction, double floor) {
    for (const double side : {1e-2, -1e-2}) {
      const Position off = field_.at(moved(at_.x, side * reach(direction), direction));
      Vector x = moved(off.x, 1, newton_step(off.gradient, floor));
      if (field_.value(x) < at_.f - noise() - rounding_of_x()) return x;
    }
    return std::nullopt;
  }

  void probe_soft_directions(Examination& found, double floor) {
    std::vector<Vector> directions;
    std::size_t null_count = 0;
    for (const Axis& axis : axes_) {
      if (directions.size() == 20) break;
      directions.push_back(axis.direction);
      null_count += axis.curvature <= floor ? 1 : 0;
    }
    // Terms such as x*y*z show along no single axis.
    for (std::size_t mix = 1; mix <= (null_count > 1 ? 8U : 0U); ++mix) {
      Vector blend(at_.x.size());
      for (std::size_t i = 0; i < null_count; ++i) {
        const double weight = std::sin(static_cast<double>(mix * (i + 1) * (i + 2)));
        blend = moved(blend, weight * reach(directions[i]), directions[i]);
      }
      directions.push_back(std::move(blend));
    }
    // Balancing can mix a variable that hardly matters into every axis.
    for (std::size_t k = 0; k < std::min<std::size_t>(weak_variables_.size(), 20); ++k) {
      directions.emplace_back(at_.x.size())[weak_variables_[k]] = 1;
    }
    std::array<std::size_t, 3> by_rising_sides{};
    for (std::size_t i = 0; i < directions.size() && !found.lower; ++i) {
      Probe result = probe(directions[i]);
      ++by_rising_sides[static_cast<std::size_t>(result.rising_sides)];
      found.lower = std::move(result.lower);
      if (!found.lower && i < null_count && null_count < axes_.size()) {
        found.lower = follow_valley(directions[i], floor);
      }
    }
    found.shape = found.lower                               ? Shape::saddle
                  : by_rising_sides[1] > 0                  ? Shape::shelf
                  : by_rising_sides[0] == directions.size() ? Shape::plain
                  : by_rising_sides[0] > 0                  ? Shape::trough
                  : null_count > 0                          ? Shape::flat_bowl
                                                            : Shape::bowl;
  }

  /// Beyond the Newton step from beside an inflection, f curves down.
  void look_ahead(Examination& found, double floor) {
    found.shape = axes_.front().curvature > floor ? Shape::bowl : Shape::trough;
    if (!field_.meter.has_exact_derivatives()) return;
    const Position ahead{moved(at_.x, 8, found.newton_step), at_.f, {}};
    const std::vector<Axis> axes = principal_axes(field_.hessian(ahead), at_.x.size());
    if (axes.empty() || axes.front().curvature > -0.1 * stiffest(axes)) return;
    found.lower = probe(axes.front().direction).lower;
    if (found.lower) found.shape = Shape::saddle;
  }

  Field& field_;
  const Position& at_;
  double faint_;  ///< Curvature under this fraction of the greatest is as good as none.
  /// Those whose curvature is lost beside f, or inexact.
  std::vector<std::size_t> weak_variables_;
  std::vector<Axis> axes_;
  std::optional<double> noise_;
};

}  // namespace

Vector stride_on(Field& field, const Vector& from, Vector x, double f) {
  for (int strides = 0; strides < 6; ++strides) {
    Vector farther = moved(x, 7, moved(x, -1, from));
    const double value = field.value(farther);
    if (!(value < f)) break;
    x = std::move(farther);
    f = value;
  }
  return x;
}

Examination examine(Field& field, const Position& at, Probing probing) {
  return Examiner(field, at).run(probing);
}

PointKind kind_of(Shape shape) {
  switch (shape) {
    case Shape::bowl:
    case Shape::flat_bowl: return PointKind::minimum;
    case Shape::saddle: return PointKind::saddle;
    case Shape::dome: return PointKind::maximum;
    default: return PointKind::undetermined;
  }
}

}  // namespace nadir
