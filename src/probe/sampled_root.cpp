// A change of sign is a root if f shrinks towards it from both sides, a pole if f grows, and
// otherwise a jump.
#include "probe/nearness.hpp"
#include "probe/sampling.hpp"

namespace nadir {
namespace {

/// Points this close together, beside their size, differ mostly by rounding.
constexpr double clear_of_rounding = 1024 * eps;
/// Over a 4096-fold approach, |f| falls under this share at any root of a power above 1/20, and
/// grows by more than that factor at any pole, a logarithm's too.
constexpr double approach = 4096;
constexpr double root_shrinkage = 0.7;
constexpr double pole_growth = 1.1;
/// Under this share at any root of a power above 1/2, and hardly ever by chance.
constexpr double plain_shrinkage = 1.0 / 64;
/// A zero is a root if f is nonzero somewhere between these shares of the scale on each side. At an
/// end, where a tail may be starting, it must be so within the middle one.
constexpr double nearest_probe = 1e-7;
constexpr double farthest_probe_at_end = 1e-4;
constexpr double farthest_probe = 1e-2;
/// As a share of the scale. Rounding hides a divisor such as x - sin x, but not so far out.
constexpr double usual_distance = 1e-3;
/// f at a touching root is this many times smaller than f nearby.
constexpr double touching_depth = 1e6;
/// Values under this may be what underflow has left of a tail.
constexpr double nearly_underflow = 1e-200;

class RootSampler {
 public:
  RootSampler(Run& run, const Candidate& candidate)
      : run_(run), candidate_(candidate), here_(at(candidate.x)), scale_(run.scale_at(here_.x)) {}

  ScalarReport verify() {
    const double ftol = run_.options.ftol;
    const bool has_bracket =
        candidate_.bracket && enclose(at(candidate_.bracket->lo), at(candidate_.bracket->hi));
    if (ftol > 0 && std::abs(here_.y) <= ftol)
      return {{Answer::small_value, {ftol}}, here_.x, candidate_.bracket};
    if (here_.y == 0 || std::isnan(here_.y))
      return has_bracket ? landed(here_) : lone_zero(here_.x);
    if (has_bracket) return crossing();
    if (const std::optional<ScalarReport> found = look_beside()) return *found;
    if (candidate_.is_final && touches_zero()) return {{Answer::touch_in_values}, here_.x};
    return {{Refusal::short_of_a_root, {here_.x, here_.y}}, here_.x};
  }

 private:
  [[nodiscard]] Point at(double x) const {
    const double inside = confine(x, run_.options.domain);
    return {inside, run_.f.value(inside)};
  }
  [[nodiscard]] Range range() const { return {lo_.x, hi_.x}; }
  [[nodiscard]] Point best() const { return std::abs(lo_.y) <= std::abs(hi_.y) ? lo_ : hi_; }
  [[nodiscard]] double larger_size() const { return std::max(std::abs(lo_.y), std::abs(hi_.y)); }

  bool enclose(Point a, Point b) {
    lo_ = a.x < b.x ? a : b;
    hi_ = a.x < b.x ? b : a;
    return opposite_signs(a.y, b.y);
  }

  /// Halves the bracket. Returns the probe if f is 0 or undefined there.
  std::optional<Point> halve() {
    run_.check_iteration_budget();
    const Point middle = at(split_point(range()));
    const bool has_sign = std::abs(middle.y) > 0;
    if (has_sign) (opposite_signs(middle.y, lo_.y) ? hi_ : lo_) = middle;
    run_.record(steps::check, middle.x, range());
    return has_sign ? std::nullopt : std::optional(middle);
  }

  /// For a method with no bracket: a change of sign within the tolerance or, if the method can get
  /// no closer, farther out.
  std::optional<ScalarReport> look_beside() {
    constexpr double growth = 32;
    constexpr double clear_rise = 4;
    const double tolerance =
        std::max(run_.options.tolerance.at(here_.x), 2 * least_step_at(here_.x));
    const Sample* nearest = nullptr;
    for (const Sample& known : run_.f.history()) {
      const double distance = std::abs(known.x - here_.x);
      if (distance <= tolerance && enclose(here_, {known.x, known.f})) return crossing();
      if (known.f != here_.y && (nearest == nullptr || distance < std::abs(nearest->x - here_.x)))
        nearest = &known;
    }
    const bool falls_leftward =
        nearest != nullptr && (nearest->x > here_.x) == (nearest->f / here_.y > 1);
    const int likely = falls_leftward ? -1 : 1;
    const double farthest =
        candidate_.is_final ? std::max(tolerance, nearness::difference_step * scale_) : tolerance;
    for (double reach = tolerance; reach <= farthest;
         reach = std::max(growth * reach, eps * scale_)) {
      bool rises_on_both_sides = true;
      for (const int side : {likely, -likely}) {
        const Point beside = at(here_.x + side * reach);
        if (beside.y == 0) return lone_zero(beside.x);
        if (enclose(here_, beside)) {
          while (width(range()) > 2 * tolerance) {
            if (const std::optional<Point> landing = halve()) return landed(*landing);
          }
          return crossing();
        }
        rises_on_both_sides =
            rises_on_both_sides && std::abs(beside.y) > clear_rise * std::abs(here_.y);
        if (!candidate_.is_final) break;
      }
      if (rises_on_both_sides) break;
    }
    return std::nullopt;
  }

  ScalarReport crossing() {
    // A root as steep as a cube root's never heads for zero in a line, but f does keep shrinking.
    const double first_size = larger_size();
    while (towers_over_f() ||
           (!heads_for_zero() && !(first_size < infinity && larger_size() < first_size / 4))) {
      if (!holds_a_double(range())) return last_step();
      if (const std::optional<Point> landing = halve()) return landed(*landing);
    }
    return sign_change();
  }

  [[nodiscard]] ScalarReport sign_change() const {
    if (is_made_by_underflow(-1) || is_made_by_underflow(1))
      return {{Refusal::sign_by_underflow}, 0};
    if (const auto root = root_in_noise(run_, lo_, hi_, scale_))
      return towers_over_f() ? at_a_pole() : *root;
    return {{Answer::sign_change_in_values, {width(range())}}, best().x, range()};
  }

  /// True if f is larger at the bracket than at any usual distance. So it is where a divisor is
  /// lost in rounding, and its erratic values may seem by chance to head for zero.
  [[nodiscard]] bool towers_over_f() const {
    std::optional<double> largest_outside;
    for (const Sample& sample : run_.f.history()) {
      if (std::abs(sample.x - lo_.x) > usual_distance * scale_ && !contains(range(), sample.x) &&
          std::isfinite(sample.f))
        largest_outside = std::max(largest_outside.value_or(0), std::abs(sample.f));
    }
    return largest_outside && std::abs(best().y) > *largest_outside;
  }

  /// Subnormal numbers have few digits, so f must also shrink towards them over the normal ones.
  [[nodiscard]] bool is_made_by_underflow(int side) const {
    const auto size_at = [&](double x) { return std::abs(at(side * x).y); };
    return farthest_from_zero(range()) < smallest_normal &&
           contains(run_.options.domain, side * std::sqrt(smallest_normal)) &&
           size_at(approach * smallest_normal) >
               root_shrinkage * size_at(std::sqrt(smallest_normal));
  }

  /// The nearest finite value at least `distance` beyond an end of the bracket.
  [[nodiscard]] std::optional<Point> sample_beyond(int side, double distance) const {
    std::optional<Point> nearest;
    for (const Sample& sample : run_.f.history()) {
      if (side * (sample.x - end_of(range(), side)) >= distance && std::isfinite(sample.f) &&
          (!nearest || side * (sample.x - nearest->x) < 0)) {
        nearest = {sample.x, sample.f};
      }
    }
    return nearest;
  }

  /// True if f, continued in a line from each side, reaches zero at about the bracket.
  [[nodiscard]] bool heads_for_zero() const {
    const double reach = std::max(4 * width(range()), clear_of_rounding * std::abs(lo_.x));
    const auto fall_towards = [&](Point end, int side) -> std::optional<double> {
      const std::optional<Point> outer = sample_beyond(side, reach);
      if (!outer) return std::nullopt;
      return sign_of(end.y) * (outer->y - end.y) * (reach / std::abs(outer->x - end.x));
    };
    const std::optional<double> left = fall_towards(lo_, -1);
    const std::optional<double> right = fall_towards(hi_, 1);
    if (!left && !right) return false;
    return std::abs(lo_.y) <= (left ? *left : *right) &&
           std::abs(hi_.y) <= (right ? *right : *left);
  }

  /// |f| at an end of a bracket that cannot shrink, as a share of |f| a little way off.
  [[nodiscard]] double shrinkage(Point end, int side) const {
    const double near = approach * std::max(width(range()), smallest_normal);
    std::optional<Point> outer = sample_beyond(side, near);
    if (!outer || std::abs(outer->x - end.x) > approach * near)
      outer = at(end.x + side * 16 * near);
    // A divisor that rounds to 0 nearby is no sign that f shrinks.
    if (std::isinf(outer->y) && towers_over_f()) return infinity;
    return outer->x == end.x ? not_a_number : std::abs(end.y / outer->y);
  }

  /// For a bracket of neighbouring doubles that f does not plainly cross.
  [[nodiscard]] ScalarReport last_step() const {
    const double left = shrinkage(lo_, -1);
    const double right = shrinkage(hi_, 1);
    const bool is_finite = larger_size() < infinity;
    const bool towers = towers_over_f();
    if (is_finite && std::fmax(left, right) <= (towers ? plain_shrinkage : root_shrinkage))
      return sign_change();
    if (is_finite && !towers) {
      if (const auto root = root_in_noise(run_, lo_, hi_, scale_)) return *root;
      if (const auto root = root_in_rounding(run_, lo_, hi_, scale_)) return *root;
    }
    ScalarReport report = at_a_pole();
    const double infinite_end = std::isinf(lo_.y) ? lo_.x : hi_.x;
    if (std::fmax(left, right) <= pole_growth ||
        (!is_finite && leaves_the_range_of_doubles(run_.meter, {&infinite_end, 1}) &&
         !(std::fmin(left, right) > pole_growth))) {
      report.grounds = {Refusal::jump_in_values, {lo_.y, hi_.y}};
    }
    return report;
  }

  [[nodiscard]] ScalarReport at_a_pole() const {
    ScalarReport report = report_at(Refusal::at_a_pole, simplest_in(range()));
    report.interval = range();
    return report;
  }

  /// For a probe inside a bracket, at which f is 0 or undefined.
  ScalarReport landed(Point point) {
    const Range bracket = range();
    if (point.y == 0)
      return jump_at_zero(point.x).value_or(ScalarReport{{Answer::zero_value}, point.x, bracket});
    // A single undefined point may be the very pole or jump, as in x/abs(x).
    if (enclose(at(neighbour(point.x, -1)), at(neighbour(point.x, 1)))) {
      if (ScalarReport report = last_step(); !report.grounds.favour_it()) return report;
    }
    ScalarReport report = report_at(Refusal::undefined, point.x);
    report.interval = bracket;
    return report;
  }

  /// Beside a jump at 0 whose one side tends to zero, that side underflows to an exact zero.
  [[nodiscard]] std::optional<ScalarReport> jump_at_zero(double x) const {
    const double tiny = std::sqrt(nearly_underflow);
    if (x == 0 || std::abs(x) > tiny * std::max(std::abs(run_.start()), run_.scale_at(0)))
      return std::nullopt;
    const double near_side = std::abs(at(2 * x).y);
    const double far_side = at(-x).y;
    if (!(near_side < std::sqrt(tiny) * std::abs(far_side)) ||
        std::abs(far_side) < nearly_underflow)
      return std::nullopt;
    return ScalarReport{{Refusal::zero_at_a_jump, {far_side}}, x};
  }

  /// A zero with no change of sign known around it may be a tail that has been rounded away.
  [[nodiscard]] ScalarReport lone_zero(double x) const {
    if (std::isnan(at(x).y)) return report_at(Refusal::undefined, x);
    if (const std::optional<ScalarReport> jump = jump_at_zero(x)) return *jump;
    if (is_isolated_zero(x)) return {{Answer::zero_value}, x};
    return report_at(Refusal::zero_all_around, x);
  }

  [[nodiscard]] bool is_isolated_zero(double x) const {
    constexpr double growth = 300;
    if (std::abs(x) == largest) return false;
    const bool is_inside = strictly_inside(run_.options.domain, x);
    const double nearest = std::max(run_.options.tolerance.at(x), nearest_probe * scale_);
    const double farthest = is_inside ? nearest * (farthest_probe / nearest_probe)
                                      : std::max(nearest, farthest_probe_at_end * scale_);
    const auto first_nonzero = [&](int side) -> std::optional<Point> {
      for (double distance = nearest; distance <= farthest; distance *= growth) {
        const Point beside = at(x + side * distance);
        if (beside.x == x || beside.y != 0) return beside;
      }
      return std::nullopt;
    };
    const std::optional<Point> left = first_nonzero(-1);
    const std::optional<Point> right = left ? first_nonzero(1) : left;
    if (!left || !right) return false;
    if (x == run_.start() || !is_inside) return true;
    // A search can stumble on a zero in a tail of rounding noise, where f does not grow farther
    // off.
    const auto grows_beyond = [&](Point near) {
      const double reach = std::max(8 * std::abs(near.x - x), 3 * farthest_probe * scale_);
      return std::abs(at(x + std::copysign(reach, near.x - x)).y) > 6 * std::abs(near.y);
    };
    return grows_beyond(*left) || grows_beyond(*right);
  }

  /// For a point where |f| is least but keeps its sign.
  [[nodiscard]] bool touches_zero() const {
    const double size = std::abs(here_.y);
    const auto size_at = [&](double distance) {
      const Point beside = at(here_.x + distance);
      return beside.x == here_.x ? not_a_number : std::abs(beside.y);
    };
    // This many doubles away, even a square root has more than doubled.
    const double step = nearness::all_digits * std::abs(here_.x);
    const double beside = std::fmin(size_at(-step), size_at(step));
    if (!(beside >= 2 * size)) return false;
    // From a touch |f| goes on rising. On a wave that doubles cannot follow, it is as likely to
    // fall.
    constexpr double farther = 8;
    for (const double distance : {-step, step, -farther * step, farther * step}) {
      if (size_at(farther * distance) < size_at(distance)) return false;
    }
    // Where x is so large that f is all rounding error, nothing nearby stands far above it.
    return std::ranges::any_of(std::array{1e-4, -1e-4, 1e-1, -1e-1}, [&](double share) {
      return size_at(share * scale_) > std::max(touching_depth * size, approach * beside);
    });
  }

  Run& run_;
  const Candidate& candidate_;
  Point here_;
  double scale_;
  Point lo_{}, hi_{};
};

}  // namespace

ScalarReport sampled_root(Run& run, const Candidate& candidate) {
  return RootSampler(run, candidate).verify();
}

}  // namespace nadir
