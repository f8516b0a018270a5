// Stencils that are wide enough to stand above the noise, as in Kelley, Implicit Filtering (2011).
#include "probe/by_values.hpp"

#include "linear/symmetric.hpp"
#include "probe/nearness.hpp"

namespace nadir {
namespace {

/// A rise is clear at this many times the noise, and a fall is real at this many.
constexpr double clear_bend = 48, real_fall = 3;
/// An arm starts at this share of the scale, and grows or shrinks by a factor at most so often.
constexpr double first_arm = 1e-3, arm_factor = 3;
constexpr int most_resizings = 10;
/// Twice as far out, a smooth minimum bends 4 times as much or more, and a crease only twice.
constexpr double least_bend_ratio = 2.9;
/// The floor of a valley is sought this many arms out, by so many sweeps of the other arms.
constexpr double far_arms = 6;
constexpr int floor_sweeps = 2;
/// The stencil is turned to the axes of its own Hessian this many times.
constexpr int stencil_turns = 2;

class Stencil {
 public:
  Stencil(Field& field, const Position& at, double noise)
      : field_(field), at_(at), noise_(noise), lowest_(at) {}

  FieldReport verify() {
    const std::size_t n = at_.x.size();
    for (std::size_t i = 0; i < n; ++i) {
      Vector step(n);
      step[i] = first_arm * field_.scale(at_.x, i);
      const Arm arm = sized(step);
      if (!field_.bounds().hold(at_.x, i, 0) || !(arm.bend() > real_fall * noise_))
        arms_.push_back(arm);
    }
    for (int turn = 0; turn < stencil_turns && !arms_.empty(); ++turn) {
      const std::vector<Vector> axes = try_newton_step();
      if (has_fallen()) break;
      for (std::size_t i = 0; i < axes.size(); ++i) arms_[i] = sized(axes[i]);
    }
    double reach = 0;
    bool is_bowl = true;
    for (const Arm& arm : arms_) {
      reach = std::max(reach, largest_component(arm.step));
      // Values that cannot place x better than this may as well be those of an endless valley.
      const bool is_placed = size_in(field_.scales(at_.x), arm.step) < nearness::same_solution;
      is_bowl = is_bowl && is_placed && !has_fallen() && is_smooth_bowl(arm) &&
                floor_rises(arm, 1) && floor_rises(arm, -1);
    }
    if (has_fallen()) return {.grounds = {Refusal::no_bowl_in_noise}, .next = strode_on()};
    if (!is_bowl) return {{Refusal::no_bowl_in_noise}};
    return {{.reason = Answer::bowl_in_noise,
             .figures = {reach, noise_},
             .is_on_bounds = field_.bounds().touch(at_.x)},
            PointKind::minimum};
  }

 private:
  struct Arm {
    Vector step;
    double ahead, behind;  ///< The rise of f.
    [[nodiscard]] double bend() const { return ahead + behind; }
  };

  double rise(double t, const Vector& step) {
    Vector y = field_.bounds().project(at_.x, t, step);
    const double f = y == at_.x ? at_.f : field_.value(y);
    if (f < lowest_.f) lowest_ = {std::move(y), f, {}};
    return f - at_.f;
  }

  Arm measured(const Vector& step) { return {step, rise(1, step), rise(-1, step)}; }

  /// The shortest along which f bends clearly.
  Arm sized(const Vector& step) {
    const double wanted = clear_bend * noise_;
    Arm arm = measured(step);
    const bool grows = std::abs(arm.bend()) < wanted;
    for (int i = 0; i < most_resizings; ++i) {
      if (grows ? !(std::abs(arm.bend()) < wanted)
                : std::abs(arm.bend()) < square(arm_factor) * wanted)
        break;
      Arm next = measured(scaled(grows ? arm_factor : 1 / arm_factor, arm.step));
      if (!grows && std::abs(next.bend()) < wanted) break;
      arm = std::move(next);
    }
    return arm;
  }

  /// Returns the axes of the Hessian, each about as long as an arm.
  std::vector<Vector> try_newton_step() {
    const std::size_t n = arms_.size();
    Matrix hessian(n, n);
    Vector slopes;
    for (std::size_t i = 0; i < n; ++i) {
      slopes.push_back((arms_[i].ahead - arms_[i].behind) / 2);
      hessian(i, i) = arms_[i].bend();
      for (std::size_t j = 0; j < i; ++j) {
        const double diagonal = measured(moved(arms_[i].step, 1, arms_[j].step)).bend();
        hessian(i, j) = hessian(j, i) = (diagonal - arms_[i].bend() - arms_[j].bend()) / 2;
      }
    }
    std::vector<Vector> axes;
    Vector newton(at_.x.size());
    for (const Axis& axis : principal_axes(hessian)) {
      Vector step(at_.x.size());
      for (std::size_t i = 0; i < n; ++i) step = moved(step, axis.direction[i], arms_[i].step);
      const double curvature = std::max(std::abs(axis.curvature), 1 / clear_bend);
      newton = moved(newton, -dot(slopes, axis.direction) / curvature, step);
      axes.push_back(scaled(1 / largest_component(axis.direction), step));
    }
    for (const double t : {1.0, 0.25}) {
      if (!axes.empty() && rise(t, newton) < 0) break;
    }
    return axes;
  }

  bool is_smooth_bowl(const Arm& arm) {
    const Arm twice = measured(scaled(2, arm.step));
    const Range room = field_.bounds().steps_along(at_.x, arm.step);
    const auto rises = [&](double by, double limit) {
      return by > real_fall * noise_ || limit < 2;
    };
    const bool is_cut = room.lo > -2 || room.hi < 2;
    return rises(twice.ahead, room.hi) && rises(twice.behind, -room.lo) &&
           twice.bend() > real_fall * noise_ &&
           (is_cut || twice.bend() > least_bend_ratio * arm.bend());
  }

  /// A curved valley rises along every straight line, so the other arms find its floor.
  bool floor_rises(const Arm& arm, double side) {
    Vector offset = scaled(side * far_arms, arm.step);
    if (field_.bounds().exclude(moved(at_.x, 1, offset))) return true;
    double floor = rise(1, offset);
    for (int sweep = 0; sweep < floor_sweeps; ++sweep) {
      for (const Arm& other : arms_) {
        if (&other == &arm) continue;
        const double ahead = rise(1, moved(offset, far_arms, other.step));
        const double behind = rise(1, moved(offset, -far_arms, other.step));
        const Vector vertex = moved(
            offset, far_arms * (behind - ahead) / (2 * (ahead + behind - 2 * floor)), other.step);
        const double there = all_finite(vertex) ? rise(1, vertex) : infinity;
        if (!(there < floor)) continue;
        floor = there;
        offset = vertex;
      }
    }
    return floor > clear_bend * noise_;
  }

  [[nodiscard]] bool has_fallen() const { return lowest_.f < at_.f - real_fall * noise_; }

  Vector strode_on() {
    for (int i = 0; i < most_resizings; ++i) {
      const double before = lowest_.f;
      rise(arm_factor, moved(lowest_.x, -1, at_.x));
      if (!(lowest_.f < before)) break;
    }
    return lowest_.x;
  }

  Field& field_;
  const Position& at_;
  double noise_;
  Position lowest_;
  std::vector<Arm> arms_;
};

}  // namespace

// Third differences of closely spaced values are all noise (Moré and Wild, "Estimating
// computational noise", 2011).
double noise_around(Field& field, const Position& at) {
  constexpr double spacing = 1e-6;
  constexpr int count = 8;
  constexpr double squared_weights = 20;
  Vector step = scaled(spacing, field.scales(at.x));
  for (std::size_t i = 0; i < step.size(); ++i) {
    if (at.x[i] + count * step[i] > field.bounds().of(i).hi) step[i] = -step[i];
  }
  Vector values;
  for (int k = 1; k <= count; ++k)
    values.push_back(field.value(field.bounds().project(at.x, k, step)));
  Vector thirds;
  for (std::size_t k = 3; k < values.size(); ++k)
    thirds.push_back(values[k] - 3 * values[k - 1] + 3 * values[k - 2] - values[k - 3]);
  const double deviation =
      length(thirds) / std::sqrt(squared_weights * static_cast<double>(thirds.size()));
  return std::max(field.least_noise_in(at.f), 2 * deviation);
}

FieldReport probe_by_values(Field& field, const Position& at, double noise) {
  return Stencil(field, at, noise).verify();
}

}  // namespace nadir
