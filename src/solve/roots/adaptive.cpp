#include "solve/roots/adaptive.hpp"

#include <array>
#include <utility>

#include "solve/roots/running_fit.hpp"

namespace nadir::roots {
namespace {

constexpr const char* by_magnitude = "magnitude";

double geometric_mean(double a, double b) {
  return std::sqrt(std::abs(a)) * std::sqrt(std::abs(b));
}

/// The default root method. Each step interpolates through the nearest points if the fits of
/// successive orders agree, fits a power law if f looks like a multiple root, and otherwise splits
/// the bracket: by magnitude if it spans many, and ever nearer to an end that does not move.
class Adaptive {
 public:
  explicit Adaptive(const Bracket& bracket);
  Step step(Bracket& bracket);

 private:
  /// Small enough for two registers: passed through memory, it stalls every step.
  struct Proposal {
    double x = 0;
    const char* step = nullptr;

    explicit operator bool() const { return step != nullptr; }
  };

  Proposal interpolate(const Bracket& bracket);
  [[gnu::noinline]] Proposal interpolate_with_care(const Bracket& bracket);
  /// The ends and former ends with distinct values, nearest to the best first. Returns how many.
  std::size_t gather(const Bracket& bracket, std::array<Point, most_fit_points>& points) const;
  [[gnu::noinline]] Proposal split(const Bracket& bracket);
  [[gnu::noinline]] [[nodiscard]] Proposal keep_guarantee(const Bracket& bracket) const;

  Ring<Point, 4> former_ends_;
  RunningFit latest_;

  double first_half_width_;
  int free_probes_;  ///< So many cannot endanger the guarantee, whatever they gain.
  double step_ = infinity, step_before_ = infinity;
  int probes_ = 0;
  int most_free_probes_;  ///< After these, 64 halvings by magnitude end any search.
  int moving_side_ = 0;   ///< The end that the last splits have moved, `streak_` times in a row.
  int streak_ = 0;
  bool on_plateau_ = false;
  /// If the last step was a power fit, the best |f| before it.
  std::optional<double> power_started_from_;
  std::optional<double> anchor_;  ///< A former end that the root has proved to be close to.
};

Adaptive::Adaptive(const Bracket& bracket)
    : latest_(bracket.lo(), bracket.hi()), first_half_width_(half_width(bracket.range())) {
  free_probes_ = first_half_width_ > 0x1p24 * bracket.coarsest_tolerance() ? 14 : 3;
  most_free_probes_ = 120 - bracket.probes();  // a bracket that tries 0 starts the method anew
}

Step Adaptive::step(Bracket& bracket) {
  Proposal proposal = probes_ < free_probes_ ? Proposal() : keep_guarantee(bracket);
  if (!proposal) proposal = interpolate(bracket);
  const bool splits = !proposal;
  if (splits) {
    proposal = split(bracket);
    step_ = step_before_ = infinity;
    power_started_from_.reset();
  }
  const Point lo = bracket.lo();
  const Point hi = bracket.hi();
  // A step shorter than the tolerance is lengthened, to land beyond the root and end the search.
  const double least =
      0.999 * bracket.equation.run.options.tolerance.at(nearest_to_zero(bracket.range()));
  const Point point =
      bracket.probe(std::max(std::min(proposal.x, hi.x - least), std::min(lo.x + least, hi.x)));
  latest_.add(point);
  const int side = bracket.lo().x == lo.x ? 1 : -1;
  const Point former = side < 0 ? lo : hi;
  former_ends_.push(former);

  on_plateau_ = point.y == former.y;
  streak_ = side != moving_side_ ? (splits ? 1 : 0) : streak_ + (splits ? 1 : 0);
  moving_side_ = side;
  ++probes_;
  return {proposal.step};
}

/// Free steps are allowed only while bisection could still finish within the promised count,
/// with room to spare for telling a root from a jump.
Adaptive::Proposal Adaptive::keep_guarantee(const Bracket& bracket) const {
  const Range range = bracket.range();
  const double coarsest = bracket.tolerance_at(farthest_from_zero(range));

  if (probes_ >= most_free_probes_ && farthest_from_zero(range) > 2 * nearest_to_zero(range)) {
    return Proposal{ordinal_middle(range), by_magnitude};
  }
  const double first_halvings = std::log2(first_half_width_) + 1 - std::log2(coarsest);
  const double halvings_left = std::log2(half_width(range)) + 1 - std::log2(coarsest);
  const bool in_time =
      probes_ < most_free_probes_ && probes_ + std::ceil(halvings_left) <= 1.5 * first_halvings + 3;
  return in_time ? Proposal() : Proposal{bracket.middle(), steps::bisection.name};
}

std::size_t Adaptive::gather(const Bracket& bracket,
                             std::array<Point, most_fit_points>& points) const {
  const Point best = bracket.best();
  std::size_t count = 0;
  const auto add = [&](Point point) {
    const auto repeats = [point](Point other) { return other.y == point.y; };
    if (!std::isfinite(point.y) || std::any_of(points.begin(), points.begin() + count, repeats))
      return;
    std::size_t at = count++;
    for (; at > 0 && std::abs(point.x - best.x) < std::abs(points[at - 1].x - best.x); --at)
      points[at] = points[at - 1];
    points[at] = point;
  };
  add(best);
  add(bracket.worst());
  for (std::size_t age = 0; age < former_ends_.size() && count < points.size(); ++age)
    add(former_ends_.back(age));
  return count;
}

// The thresholds were tuned on random problems of many kinds; near these values little changes.
Adaptive::Proposal Adaptive::interpolate(const Bracket& bracket) {
  const Point best = bracket.best();
  const double span = width(bracket.range());
  if (on_plateau_ || !std::isfinite(best.y)) return Proposal();
  if (probes_ == 0) {
    // A chord that lands near an end tells more of f's curvature than of its root, unless the
    // bracket is so small that f is straight.
    const double x = secant_point(best, bracket.worst());
    const bool plausible = std::abs(x - best.x) > 0.2 * span || span < 1e-4 * std::abs(best.x);
    return plausible ? Proposal{x, steps::secant.name} : Proposal();
  }
  const Estimate estimate = latest_.estimate(bracket.equation.run.options.tolerance.at(best.x));
  const double length = std::abs(estimate.x - best.x);
  const bool converging =
      length < step_ * (probes_ < 4 ? 0.75 : 0.25) && (step_ < infinity || length > span / 100);
  if (!converging || !(estimate.error <= length * (probes_ == 1 ? 1 : 0.5)) ||
      !contains(bracket.range(), estimate.x)) {
    // Three points have no other fit to offer.
    return probes_ == 1 && step_ == infinity && length > span / 100
               ? Proposal()
               : interpolate_with_care(bracket);
  }
  power_started_from_.reset();
  step_before_ = std::exchange(step_, length);
  return Proposal{estimate.x, estimate.step};
}

Adaptive::Proposal Adaptive::interpolate_with_care(const Bracket& bracket) {
  const Point best = bracket.best();
  const double span = width(bracket.range());
  std::array<Point, most_fit_points> points;
  const std::span<const Point> nearest(points.data(), gather(bracket, points));
  if (nearest.size() < 3) return Proposal();

  const double tolerance = bracket.tolerance_at(best.x);
  const auto length_of = [&](const Estimate& estimate) { return std::abs(estimate.x - best.x); };
  const auto is_within = [&](const Estimate& estimate, double fraction) {
    return estimate.error <= fraction * length_of(estimate) + tolerance;
  };
  Estimate estimate = fit_smooth(nearest, bracket.range());
  const bool sound =
      is_within(estimate, nearest.size() == 3 ? 1 : 0.25) && length_of(estimate) < step_before_ / 2;
  // At a multiple root smooth fits agree with each other, yet only creep towards it.
  const bool power_failed =
      power_started_from_ && !(std::abs(bracket.last().y) < *power_started_from_ / 4);
  power_started_from_.reset();
  // A power law shows as values that differ in size far more than a straight line's would.
  const double steepening =
      slope_between(nearest[0], nearest.back()) / slope_between(nearest[0], nearest[1]);
  const bool curved = probes_ >= 5 || !(steepening < 4 && steepening > 0.25);
  if ((!sound || length_of(estimate) > step_ / 4) && curved && !power_failed) {
    const Estimate power = fit_power(nearest, bracket.range());
    if (is_within(power, sound ? 0.1 : 0.5)) {
      estimate = power;
      power_started_from_ = std::abs(best.y);
    }
  }
  const bool hugs_an_end =
      step_ == infinity && length_of(estimate) < span / 100 && !is_within(estimate, 0.1);
  if ((!sound && !power_started_from_) || hugs_an_end) return Proposal();
  step_before_ = std::exchange(step_, length_of(estimate));
  return Proposal{estimate.x, estimate.step};
}

Adaptive::Proposal Adaptive::split(const Bracket& bracket) {
  const Range range = bracket.range();
  const double small = std::min(std::abs(range.lo), std::abs(range.hi));
  const double large = farthest_from_zero(range);
  const int large_side = range.hi == large ? 1 : -1;
  // Rounding makes stairs of f. A tiny step that stays on one is close to the root, so longer ones
  // follow until f changes sign; after that only halving finds the edge.
  const double stair = 1e-11 * small;
  if (width(range) < stair) return {bracket.middle(), steps::bisection.name};
  if (on_plateau_) {
    const double stride = 4 * (bracket.last().x - former_ends_.back().x);
    if (std::abs(stride) < stair / 2) return {bracket.last().x + stride, steps::search.name};
  }
  const bool closing_on_zero = moving_side_ == large_side && streak_ > 0;
  if (small > 0 && large > (closing_on_zero ? 4 : 30) * small) {
    if (!contains(range, 0)) return {large_side * geometric_mean(small, large), by_magnitude};
    if (closing_on_zero || large > 30 * small) return {0, by_magnitude};
  }
  if (anchor_) {
    const double near = std::min(std::abs(range.lo - *anchor_), std::abs(range.hi - *anchor_));
    const double far = std::max(std::abs(range.lo - *anchor_), std::abs(range.hi - *anchor_));
    if (near > 0 && far > 4 * near)
      return {*anchor_ + sign_of(bracket.middle() - *anchor_) * geometric_mean(near, far),
              by_magnitude};
  }
  const int lead = streak_ - (on_plateau_ ? 1 : 2);
  if (lead <= 0) return {bracket.middle(), steps::bisection.name};
  anchor_ = end_of(range, -moving_side_);
  const double fraction = std::exp2(-std::exp2(std::min(lead, 9)));
  return {part_way(*anchor_, end_of(range, moving_side_), fraction), by_magnitude};
}

}  // namespace

// Inlining the common path, and it alone, takes a tenth off the time of a batch.
[[gnu::flatten]] void narrow_adaptively(Bracket& bracket) { narrow<Adaptive>(bracket); }

}  // namespace nadir::roots
