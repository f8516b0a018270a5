// Finds the true solution near a candidate, and accepts the candidate if it is near enough to that.
#include "verify/by_intervals.hpp"

#include "probe/trend.hpp"
#include "verify/failures.hpp"
#include "verify/kind.hpp"
#include "verify/locate.hpp"
#include "verify/nearness.hpp"
#include "verify/newton.hpp"
#include "verify/wording.hpp"

namespace nadir {
namespace {

double distance_to(Range where, double x) {
  return farthest_from_zero((FastInterval(where) - x).outward());
}

class IntervalVerifier {
 public:
  IntervalVerifier(Run& run, const Candidate& candidate)
      : run_(run),
        candidate_(candidate),
        x_(candidate.x),
        is_root_(run.options.goal == Goal::root),
        near_(run.meter.enclosures(), run.options.domain, run.scale_at(x_)),
        allowed_(std::max({run.options.tolerance.at(x_), candidate.reach,
                           nearness::all_digits * std::abs(x_)})) {}

  Ending verify() {
    Ending ending = in_any_precision();
    if (ending.verdict.ok() && is_one_of_a_swarm(ending.x))
      return refused({Feature::too_wild, 0.0});
    if (ending.verdict.ok() && is_a_mere_dimple(ending)) return refused({Feature::nothing, x_});
    return ending;
  }

 private:
  /// Optima crowd towards 0 in sin(log x). One that the scale cannot tell from 0 is found by
  /// chance.
  [[nodiscard]] bool is_one_of_a_swarm(double x) const {
    return !is_root_ && x != 0 && std::abs(x) < nearness::all_digits * near_.scale &&
           !near_.f.over(FastInterval(spanning(0.0, x)), 0).is_continuous_where_defined() &&
           trend_beside(near_.f, 0.0, sign_of(x)).kind == Trend::Kind::wild;
  }

  /// Beside 0 doubles can resolve a basin far narrower than the scale's rounding, as that of
  /// sqrt(x) - 1e50 x. To the user it is a slope.
  [[nodiscard]] bool is_a_mere_dimple(const Ending& ending) const {
    const double x = ending.x;
    const double step = eps * near_.scale;
    const bool is_plain_zero = x == 0 && ending.verdict.status() == Status::converged;
    if (is_root_ || std::abs(x) >= step || is_plain_zero) return false;
    const WorkingPrecision precision(WorkingPrecision::medium);
    const Interval here = near_.f.over(Interval(x), 0).value();
    return std::ranges::any_of(std::array{-step, step}, [&](double beside) {
      const Enclosure there = near_.f.over(Interval(beside), 0);
      return contains(near_.domain, beside) && there.is_defined() && there.value() < here;
    });
  }

  Ending in_any_precision() {
    if (near_.f.is_costly()) allowed_ = std::max(allowed_, nearness::enough_digits * near_.scale);
    if (const std::optional<Location> simple = by_newton<FastInterval>()) {
      if (distance_to(simple->where, x_) <= allowed_ && std::isfinite(run_.f.value(x_)))
        return accepted(*simple, x_);
    }
    const WorkingPrecision precision(WorkingPrecision::medium);
    Ending ending = in_high_precision();
    if (!ending.fx) ending.fx = true_value(ending.x);
    if (ending.verdict.ok() && !std::isfinite(*ending.fx) &&
        !near_.f.over(Interval(ending.x), 0).value().is_bounded())
      return {{Status::not_finite,
               "f overflows at {0:.10g}, even in higher precision; keep --in away from it",
               {ending.x}},
              ending.x};
    return ending;
  }

  Ending in_high_precision() {
    const bool residual_suffices = has_small_residual();
    if (residual_suffices) allowed_ = std::max(allowed_, near_.scale);
    const double reach = std::max(2 * allowed_, nearness::same_solution * near_.scale);
    std::optional<Location> simple = by_newton<Interval>();
    if (simple && distance_to(simple->where, x_) > reach) simple.reset();
    const Location found = simple     ? *simple
                           : is_root_ ? locate_root(near_, x_, candidate_.bracket, reach)
                                      : locate_minimum(near_, x_, reach);
    const double distance = std::abs(found.x - x_);
    if (!is_solution(found.feature)) {
      if (is_root_ && residual_suffices)
        return {
            accept("|f| is at most {0:g}, though no root was found near x", {run_.options.ftol}),
            x_};
      return refused(found);
    }
    const bool is_near = distance <= allowed_ || is_held_back_by_rounding(found.x);
    // Every method gets an end, an edge or a break exactly, since f beside one may be far off.
    const bool is_exact_place =
        !is_root_ && found.feature != Feature::crossing && found.feature != Feature::level;
    const bool may_stop_short = run_.options.tolerance.is_given() || residual_suffices;
    const bool moves = (is_near && is_exact_place) ||
                       (run_.takes_hints && !(may_stop_short && distance <= allowed_)) ||
                       (is_near && near_.value_at(x_).sign == Sign::undefined);
    if (!is_near && !moves) return refused({Feature::nothing, x_});
    if (moves && distance > allowed_ && run_.takes_hints) run_.visit(steps::precise, found.x);
    Location claimed = found;
    const double x = moves ? found.x : x_;
    if (found.proof == Proof::exists && is_alone_within(found, x)) claimed.proof = Proof::unique;
    Ending ending = accepted(claimed, x);
    ending.fx = found.limit;
    return ending;
  }

  /// A simple root, a minimum where f'' > 0, or an end that f slopes down to.
  template <class I>
  [[nodiscard]] std::optional<Location> by_newton() const {
    const Range domain = near_.domain;
    if (const int side = x_ == domain.lo ? -1 : x_ == domain.hi ? 1 : 0; side != 0 && !is_root_) {
      const Range typed = as_typed(x_);
      const EnclosureOf<I> over =
          near_.f.over(hull(I(typed.lo, typed.hi), I(neighbour(x_, -side))), 1);
      if (!over.is_continuous() || over.series[1].sign() != -side || !over.value().is_bounded())
        return std::nullopt;
      return Location{Feature::end, x_, typed, Proof::unique};
    }
    // Each further test squares the width, should a loose tolerance have left x some way off.
    constexpr int most_tests = 4;
    std::optional<Location> found;
    I centre = x_;
    for (int tests = 0; tests < most_tests; ++tests) {
      const std::optional<SimpleZero<I>> zero = newton_test(near_.f, centre, is_root_ ? 0 : 1);
      if (!zero || (!is_root_ && zero->slope < 0)) break;
      const Range where = zero->where.outward();
      if (!contains(domain, where.lo) || !contains(domain, where.hi)) break;
      const bool is_exact = is_root_ && zero->where.is_point();
      found = {is_exact ? Feature::exact_zero : Feature::crossing, zero->where.nearest(), where,
               Proof::unique};
      if (width(where) <=
          (std::same_as<I, Interval> ? eps : nearness::all_digits) * farthest_from_zero(where))
        return found;
      if (std::same_as<I, FastInterval> && is_in_bracket(where)) return found;
      centre = zero->where.middle();
    }
    return std::same_as<I, FastInterval> ? found : std::nullopt;
  }

  [[nodiscard]] bool is_in_bracket(Range where) const {
    return !candidate_.bracket || FastInterval(*candidate_.bracket).holds(FastInterval(where));
  }

  [[nodiscard]] bool has_small_residual() const {
    const double small = is_root_ ? run_.options.ftol : run_.options.gtol;
    if (small == 0) return false;
    const std::size_t level = is_root_ ? 0 : 1;
    const Enclosure at = near_.f.resolved(x_, level, level, 0);
    return at.is_defined() && abs(at.series[level]) <= small;
  }

  /// True if doubles cannot tell f at x from f at the solution.
  [[nodiscard]] bool is_held_back_by_rounding(double solution) const {
    if (std::abs(solution - x_) > nearness::same_solution * near_.scale) return false;
    const FastInterval here = near_.f.over(FastInterval(x_), 0).value();
    const FastInterval there = is_root_ ? 0.0 : near_.f.over(FastInterval(solution), 0).value();
    const double noise = here.width().hi() + eps * std::abs(here.nearest());
    return here.is_bounded() &&
           nearest_to_zero((here - there).outward()) <= nearness::rounding_widths * noise;
  }

  [[nodiscard]] bool is_alone_within(const Location& found, double x) const {
    const double radius = std::max(distance_to(found.where, x), least_step_at(x));
    const Range box = (FastInterval(-radius, radius) + x).outward();
    const Range typed{as_typed(near_.domain.lo).lo, as_typed(near_.domain.hi).hi};
    const Enclosure over = near_.f.over(intersection(as_interval(box), as_interval(typed)), 2);
    if (over.is_continuous() && over.series[1].sign() != 0) return true;
    return !is_root_ && over.is_smooth() && over.series[2].sign() > 0;
  }

  [[nodiscard]] Ending accepted(const Location& found, double x) const {
    const double distance = distance_to(found.where, x);
    const Evidence evidence{found.proof,
                            found.proof == Proof::none ? std::nullopt : std::optional(distance)};
    Ending ending{verdict_on(found.feature, x, distance, evidence), x, candidate_.bracket};
    if (found.feature == Feature::end) ending.interval = found.where;
    if (ending.interval)
      ending.interval = hull(FastInterval(*ending.interval), FastInterval(found.where)).outward();
    if (is_root_ && found.feature == Feature::crossing && found.proof == Proof::unique)
      ending.point = PointKind::not_stationary;
    if (!is_root_ && ending.verdict.status() == Status::converged)
      ending.point = PointKind::minimum;
    return ending;
  }

  [[nodiscard]] Verdict verdict_on(Feature feature, double x, double distance,
                                   Evidence evidence) const {
    const auto within = [&](const char* text) {
      if (distance > 2 * allowed_ && x == x_ && distance > smallest_normal)
        return accept_with_fewer_digits(run_.options.goal, x, distance, evidence);
      return accept(text, {distance}, evidence);
    };
    switch (feature) {
      case Feature::exact_zero:
        return within(distance == 0 ? "f is exactly 0" : "f is exactly 0 within {bound} of x");
      case Feature::touch: return within("f touches 0 within {bound} of x, without changing sign");
      case Feature::end:
        return accept_on_boundary("the {minimum} is at an end of the interval", evidence);
      case Feature::edge:
        return accept_on_boundary("the {minimum} is at the edge of where f is defined", evidence);
      case Feature::open_edge:
        return accept_on_boundary(
            "the {minimum} is at a hole on the edge of f's domain: f is undefined at x, and this "
            "is its limit",
            evidence);
      case Feature::hole:
        return accept("the {minimum} is at a hole: f is undefined at x, and this is its limit", {},
                      evidence);
      case Feature::level:
        return accept("f is level around x, so other points there are as good", {}, evidence);
      case Feature::seam:
        return within(is_root_ ? "f is 0 where two of its pieces meet, within {bound} of x"
                               : "f is {lowest} where two of its pieces meet, within {bound} of x");
      case Feature::crossing:
      case Feature::nothing:
      case Feature::pole:
      case Feature::jump:
      case Feature::gap:
      case Feature::plain:
      case Feature::creep:
      case Feature::too_wild: break;
    }
    return within(is_root_ ? "f changes sign within {bound} of x"
                           : "f' changes sign within {bound} of x");
  }

  [[nodiscard]] Ending refused(const Location& found) const {
    Ending ending = reason_against(found);
    ending.interval = candidate_.bracket;
    return ending;
  }

  [[nodiscard]] Ending reason_against(const Location& found) const {
    const double x = found.x;
    if (found.feature == Feature::pole)
      return is_root_ ? failures::pole(x) : failures::unbounded_near(x);
    if (found.feature == Feature::gap) return failures::undefined_at(x);
    if (found.feature == Feature::plain && !is_root_) return failures::level(x);
    if (found.feature == Feature::jump) {
      return {
          {Status::jump,
           is_root_ ? "f jumps past 0 at {0:.10g}, which is no root; keep --in to one side of it"
                    : "f only tends to its {lowest} value, at a jump at {0:.10g}; keep --in away "
                      "from it",
           {x}},
          x};
    }
    if (found.feature == Feature::creep)
      return {{Status::stalled,
               "f {falls} all the way to a break at {0:.10g}, too slowly to show its limit; keep "
               "--in away from it",
               {x}},
              x};
    if (found.feature == Feature::too_wild)
      return {{Status::stalled,
               "f changes too wildly near {0:.10g} for doubles to follow; keep --in away from it",
               {x}},
              x};
    if (!is_root_ && candidate_.is_stationary) {
      const double reach = std::max(allowed_, nearness::difference_step * near_.scale);
      const PointKind kind = kind_of_point(near_, x_, reach).kind;
      if (kind == PointKind::maximum || kind == PointKind::inflection)
        return failures::other_stationary_point(x_, kind);
    }
    return stopped_short();
  }

  [[nodiscard]] Ending stopped_short() const {
    switch (near_.f.obstacle_at({&x_, 1})) {
      case Obstacle::overflow:
        return {
            {Status::stalled,
             "overflow inside f hides it from doubles at {0:.10g}, which is no answer{try_auto}",
             {x_}},
            x_};
      case Obstacle::underflow:
        return {
            {Status::stalled,
             "underflow inside f hides it from doubles at {0:.10g}, which is no answer{try_auto}",
             {x_}},
            x_};
      case Obstacle::rounding: break;
    }
    if (is_held_back_by_rounding(x_ + sqrt_eps * near_.scale * 1024))
      return {
          {Status::stalled,
           "cancellation leaves f lost in rounding error at {0:.10g}, which is no answer{try_auto}",
           {x_}},
          x_};
    if (is_root_) return failures::short_of_a_root(x_, true_value(x_));
    return {{Status::stalled,
             "the method stopped at {0:.10g}, where f still {falls}; try another --from{or_auto}",
             {x_}},
            x_};
  }

  [[nodiscard]] double true_value(double x) const {
    const Enclosure at = near_.f.resolved(x, 0, 0, std::numeric_limits<double>::digits);
    // No precision shows that 0.1 * 3 - 0.3 is not negative, so its square root stays clipped.
    if (!at.is_defined() && at.regularity != Regularity::clipped) return not_a_number;
    return at.value().holds_zero() && at.value().is_bounded() ? 0 : at.value().nearest();
  }

  Run& run_;
  const Candidate& candidate_;
  double x_;
  bool is_root_;
  Neighbourhood near_;
  double allowed_;  ///< The distance from the solution that needs no excuse.
};

}  // namespace

Ending verify_by_intervals(Run& run, const Candidate& candidate) {
  return IntervalVerifier(run, candidate).verify();
}

Ending tail_by_intervals(Run& run, double x) {
  const int side = x < run.start() ? -1 : 1;
  switch (trend_at_infinity(run.meter.enclosures(), side).kind) {
    case Trend::Kind::falls: return failures::unbounded_far_out(x);
    case Trend::Kind::settles:
    case Trend::Kind::creeps: return failures::levels_off(x, side);
    case Trend::Kind::undefined:
    case Trend::Kind::rises:
    case Trend::Kind::wild: break;
  }
  return {{Status::diverged,
           "the search ran out to {0:.4g} without finding a {minimum}; limit it with --in{or_auto}",
           {x}},
          x};
}

}  // namespace nadir
