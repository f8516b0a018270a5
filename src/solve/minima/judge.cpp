#include "solve/minima/judge.hpp"

#include "solve/roots/equation.hpp"

namespace nadir {
namespace {

/// What lies on one side of a candidate.
struct Flank {
  enum class Kind { wall, end, lower, endless } kind;
  double x;  ///< The nearest distinctly higher point, the domain's end, or a lower point.
};

class FlankFinder {
 public:
  FlankFinder(Run& run, double x, Range interval)
      : run_(run),
        x_(x),
        interval_(interval),
        level_(run.f.value(x)),
        noise_(run.noise_in(level_)) {}

  Flank find(int side) {
    const double end = confine(side * infinity, run_.options.domain);
    if (x_ == end) return at_end(end);
    double wall = infinity;  // as distances from x
    for (const Sample& sample : run_.f.history()) {
      if (distance(sample.x, side) > 0 && !(sample.f <= level_ + noise_)) {
        wall = std::min(wall, distance(sample.x, side));
      }
    }
    const double vouched =
        std::max(distance(end_of(interval_, side), side), run_.options.tolerance.at(x_));
    double level = std::max(vouched, 2 * least_step_at(x_));
    for (const Sample& sample : run_.f.history()) {
      if (distance(sample.x, side) <= 0 || distance(sample.x, side) >= wall) continue;
      if (sample.f < level_ - noise_) return {Flank::Kind::lower, sample.x};
      level = std::max(level, distance(sample.x, side));
    }
    if (wall == infinity && distance(end, side) <= vouched && !run_.meter.can_afford_a_value()) {
      return {Flank::Kind::wall, end};
    }
    // A tolerance that values can resolve must be met, not merely approached.
    const double beside = confine(x_ + side * vouched, run_.options.domain);
    if (level == vouched && wall > 1.001 * vouched && beside != end) {
      if (run_.f.height(beside) < level_ - noise_) return {Flank::Kind::lower, beside};
      if (run_.f.height(beside) > level_ + noise_) return {Flank::Kind::wall, beside};
    }
    return probe_between(side, level, wall, end);
  }

 private:
  [[nodiscard]] double distance(double x, int side) const { return side * (x - x_); }

  static Flank at_end(double end) {
    return {std::abs(end) == largest ? Flank::Kind::endless : Flank::Kind::end, end};
  }

  /// Closes the gap between the stretch known to be level and the nearest wall.
  Flank probe_between(int side, double level, double wall, double end) {
    double boost = 16;
    while (wall > 16 * level) {
      const double reach = wall < infinity ? std::sqrt(level) * std::sqrt(wall) : level * boost;
      boost = std::min(boost * 4, 0x1p60);
      const bool to_end = wall == infinity && reach >= distance(end, side);
      const double x = to_end ? end : confine(x_ + side * reach, run_.options.domain);
      const double height = run_.f.height(x);
      if (height < level_ - noise_) return {Flank::Kind::lower, x};
      if (height > level_ + noise_) {
        wall = to_end ? distance(end, side) : reach;
      } else if (x == end) {
        return at_end(end);
      } else {
        level = reach;
      }
    }
    return {Flank::Kind::wall, nearest_known(x_ + side * wall)};
  }

  /// Undoes the rounding in x + (wall - x).
  [[nodiscard]] double nearest_known(double x) const {
    double nearest = x_;
    for (const Sample& sample : run_.f.history()) {
      if (std::abs(sample.x - x) < std::abs(nearest - x)) nearest = sample.x;
    }
    return nearest;
  }

  Run& run_;
  double x_;
  Range interval_;
  double level_, noise_;
};

Verdict located(const Run& run, double x, Range range) {
  const double reach = std::max(x - range.lo, range.hi - x);
  if (reach <= 1.001 * run.options.tolerance.at(x) || reach <= 8 * spacing_at(x) ||
      reach < 1e-100 || !run.meter.can_afford_a_value()) {
    return {Status::converged, "the {minimum} is enclosed within {0:.2g} of x", {reach}};
  }
  const double digits = std::floor(std::log10(std::abs(x) / reach));
  if (!(digits >= 2)) {
    return {Status::converged, "values of f place the {minimum} only to within {0:.1g}", {reach}};
  }
  return {Status::converged,
          "values of f place the {minimum} only to within {0:.1g}: about {1} digits of x hold",
          {reach, digits}};
}

/// Cancellation can make walls out of noise. For a formula the true noise is known, and the
/// interval is widened to points that stand above it. This only labels, so it is not counted.
Range beyond_rounding(Run& run, double x, Range walls) {
  if (!run.meter.is_transparent()) return walls;
  const double level = run.f.value(x) + run.meter.uncounted().rounding_error({&x, 1});
  Range clear = run.options.domain;
  for (const Sample& sample : run.f.history()) {
    if (sample.f <= level) continue;
    if (sample.x <= walls.lo) clear.lo = std::max(clear.lo, sample.x);
    if (sample.x >= walls.hi) clear.hi = std::min(clear.hi, sample.x);
  }
  return is_bounded(clear) ? clear : walls;
}

Ending between(Run& run, double x, Range interval, Flank left, Flank right) {
  using Kind = Flank::Kind;
  if (left.kind != Kind::wall && right.kind != Kind::wall) {
    const Range domain = run.options.domain;
    const bool narrow = run.options.tolerance.is_met_by(domain) || !holds_a_double(domain);
    return narrow ? boundary_ending(x == domain.hi ? x : domain.lo) : flat_ending(x);
  }
  if (left.kind == Kind::endless) return levelling_off(x, -1);
  if (right.kind == Kind::endless) return levelling_off(x, 1);
  const Range range{left.x, right.x};
  if (left.kind == Kind::end || right.kind == Kind::end) {
    const auto stands_higher = [&](const Sample& sample) {
      return sample.f > run.f.value(x) && sample.f < infinity;
    };
    if (width(range) > 1e-3 * run.scale_at(x) + 2 * run.options.tolerance.at(x) &&
        std::none_of(run.f.history().begin(), run.f.history().end(), stands_higher))
      return flat_ending(x);
    Ending ending = boundary_ending(left.kind == Kind::end ? left.x : right.x);
    ending.interval = range;
    return ending;
  }
  const bool undefined_left = run.f.recall(left.x) != nullptr && std::isnan(run.f.value(left.x));
  const bool undefined_right = run.f.recall(right.x) != nullptr && std::isnan(run.f.value(right.x));
  if (undefined_left || undefined_right) {
    // The edge may be only a hole, as in sin(x)/x, with lower ground beyond.
    const double edge = undefined_left ? left.x : right.x;
    const double beyond =
        confine(edge + (undefined_left ? -1e-3 : 1e-3) * run.scale_at(edge), run.options.domain);
    if (run.meter.can_afford_a_value() &&
        run.f.height(beyond) < run.f.value(x) - run.noise_in(run.f.value(x))) {
      return {
          {Status::stalled,
           "the method stopped at a hole in f at {0:.10g}, and f is {lower} beyond it; try -m auto",
           {x}},
          beyond};
    }
    return unless_pole(
        run, {{Status::boundary, "the {minimum} is at the edge of where f is defined"}, x, range});
  }
  Ending ending = unless_pole(run, {{Status::converged}, x, range, PointKind::minimum});
  if (!ending.verdict.ok()) return ending;
  const Range clear = beyond_rounding(run, ending.x, range);
  ending.verdict = located(run, ending.x, clear);
  ending.is_by_values = true;
  // The method's own interval stands if both its ends are true walls.
  ending.interval = contains(interval, clear.lo) && contains(interval, clear.hi) ? interval : clear;
  return ending;
}

}  // namespace

Ending judge_minimum(Run& run, double x, Range interval) {
  for (int moves = 0;; ++moves) {
    const double height = run.f.height(x);
    if (height == -infinity) return unbounded_ending(x);
    if (height == infinity) return undefined_ending(x);
    FlankFinder finder(run, x, interval);
    const Flank left = finder.find(-1);
    const Flank right = left.kind == Flank::Kind::lower ? left : finder.find(1);
    if (right.kind != Flank::Kind::lower) return between(run, x, interval, left, right);
    // A lower point close by is an end of the domain, or noise; any other is a method's failure.
    const bool close =
        contains(interval, right.x) ||
        std::abs(right.x - x) <= std::max(1e-6 * std::abs(x), 1.001 * run.options.tolerance.at(x));
    if (!close || moves == 16) {
      return {{Status::stalled,
               "the method stopped at {0:.10g}, but f is {lower} at {1:.10g}; try -m auto",
               {x, right.x}},
              right.x,
              interval};
    }
    x = right.x;
  }
}

}  // namespace nadir
