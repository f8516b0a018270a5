// Finds the true solution near a candidate, and reports whether the candidate is near enough to
// that.
#include "verify/by_intervals.hpp"

#include "probe/nearness.hpp"
#include "probe/trend.hpp"
#include "verify/first_look.hpp"
#include "verify/kind.hpp"
#include "verify/locate.hpp"

namespace nadir {
namespace {

double distance_to(Range where, double x) {
  return farthest_from_zero((FastInterval(where) - x).outward());
}

/// The search has seen what a theorem asks for, so if the checker disagrees it has gone astray.
bool needs_proof(Feature feature) {
  return feature == Feature::crossing || feature == Feature::exact_zero || feature == Feature::edge;
}

class IntervalVerifier {
 public:
  IntervalVerifier(Run& run, const Candidate& candidate)
      : run_(run),
        candidate_(candidate),
        x_(candidate.x),
        is_root_(run.options.goal == Goal::root),
        near_(run.meter.enclosures(), run.options.domain, run.scale_at(x_)),
        checker_(near_.f, is_root_ ? Sought::root : Sought::minimum),
        allowed_(std::max({run.options.tolerance.at(x_), candidate.reach,
                           nearness::all_digits * std::abs(x_)})) {}

  ScalarReport verify() {
    ScalarReport report = in_any_precision();
    if (report.grounds.favour_it() && is_among_endless_optima(report.x))
      return refused({Feature::too_wild, 0.0});
    if (report.grounds.favour_it() && is_narrower_than_rounding(report))
      return refused({Feature::nothing, x_});
    return report;
  }

 private:
  /// Optima crowd towards 0 in sin(log x). One that the scale cannot tell from 0 is found by
  /// chance.
  [[nodiscard]] bool is_among_endless_optima(double x) const {
    return !is_root_ && x != 0 && std::abs(x) < nearness::all_digits * near_.scale &&
           !near_.f.over(FastInterval(spanning(0.0, x)), 0).is_continuous_where_defined() &&
           trend_beside(near_.f, 0.0, sign_of(x)).kind == Trend::Kind::wild;
  }

  /// Beside 0 doubles can resolve a basin far narrower than the scale's rounding, as that of
  /// sqrt(x) - 1e50 x. To the user it is a slope.
  [[nodiscard]] bool is_narrower_than_rounding(const ScalarReport& report) const {
    const double x = report.x;
    const double step = eps * near_.scale;
    const bool is_plain_zero = x == 0 && report.grounds.reason.status == Status::converged;
    if (is_root_ || std::abs(x) >= step || is_plain_zero) return false;
    const WorkingPrecision precision(WorkingPrecision::medium);
    const Interval here = near_.f.over(Interval(x), 0).value();
    return std::ranges::any_of(std::array{-step, step}, [&](double beside) {
      const Enclosure there = near_.f.over(Interval(beside), 0);
      return contains(near_.domain, beside) && there.is_defined() && there.value() < here;
    });
  }

  ScalarReport in_any_precision() {
    if (near_.f.is_costly()) allowed_ = std::max(allowed_, nearness::enough_digits * near_.scale);
    if (const std::optional<Location> simple = by_newton<FastInterval>()) {
      if (distance_to(simple->where, x_) <= allowed_ && std::isfinite(run_.f.value(x_)))
        return accepted(*simple, x_);
    }
    const WorkingPrecision precision(WorkingPrecision::medium);
    ScalarReport report = in_high_precision();
    if (!report.fx) report.fx = true_value(report.x);
    if (report.grounds.favour_it() && !std::isfinite(*report.fx) &&
        !near_.f.over(Interval(report.x), 0).value().is_bounded())
      return report_at(Refusal::beyond_any_range, report.x);
    return report;
  }

  ScalarReport in_high_precision() {
    const bool residual_suffices = has_small_residual();
    if (residual_suffices) allowed_ = std::max(allowed_, near_.scale);
    const double reach = std::max(2 * allowed_, nearness::same_solution * near_.scale);
    std::optional<Location> simple = by_newton<Interval>();
    if (simple && distance_to(simple->where, x_) > reach) simple.reset();
    const Location found = simple     ? *simple
                           : is_root_ ? locate_root(near_, x_, candidate_.bracket, reach)
                                      : locate_minimum(near_, x_, reach);
    const double distance = std::abs(found.x - x_);
    if (!is_solution(found.feature) || (needs_proof(found.feature) && !found.proved)) {
      if (is_root_ && residual_suffices)
        return {{Answer::small_value_without_root, {run_.options.ftol}}, x_};
      return refused(found);
    }
    const bool is_near = distance <= allowed_ || is_held_back_by_rounding(found.x);
    // Every method gets an end, an edge or a break exactly, since f beside one may be far off.
    const bool is_exact_place =
        !is_root_ && found.feature != Feature::crossing && found.feature != Feature::level;
    const bool may_stop_short = run_.options.tolerance.is_given() || residual_suffices;
    const bool moves = (is_near && is_exact_place) ||
                       (run_.runs_auto && !(may_stop_short && distance <= allowed_)) ||
                       (is_near && near_.value_at(x_).sign == Sign::undefined);
    if (!is_near && !moves) return refused({Feature::nothing, x_});
    if (moves && distance > allowed_ && run_.runs_auto) run_.visit(steps::precise, found.x);
    ScalarReport report = accepted(found, moves ? found.x : x_);
    report.fx = found.limit;
    return report;
  }

  /// A simple root, a minimum where f'' > 0, or an end that f slopes down to.
  template <class I>
  [[nodiscard]] std::optional<Location> by_newton() const {
    const Range domain = near_.domain;
    if (!is_root_ && !strictly_inside(domain, x_)) {
      // Where f is level, more than the end must be seen before it is called a minimum.
      const auto end = checker_.minimum_at<I>(x_, domain);
      if (!end || checker_.about(*end, x_).proof() != Proof::unique) return std::nullopt;
      return Location{Feature::end, x_}.with(end);
    }
    // Each further test squares the width, should a loose tolerance have left x some way off.
    constexpr int most_tests = 4;
    std::optional<Location> found;
    I centre = x_;
    for (int tests = 0; tests < most_tests; ++tests) {
      const auto zero = checker_.by_newton(centre);
      if (!zero) break;
      const Range where = zero->solution.where();
      if (!contains(domain, where.lo) || !contains(domain, where.hi)) break;
      const bool is_exact = is_root_ && zero->where.is_point();
      found = {is_exact ? Feature::exact_zero : Feature::crossing, zero->where.nearest(), where,
               zero->solution};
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

  [[nodiscard]] ScalarReport accepted(const Location& found, double x) const {
    const double distance = distance_to(found.where, x);
    ScalarReport report{grounds_for(found.feature, x, distance), x, candidate_.bracket};
    Grounds& grounds = report.grounds;
    if (found.proved) {
      grounds.certificate = checker_.about(*found.proved, x);
    } else if (is_root_) {
      grounds.near_miss = distance;
    }
    if (found.feature == Feature::end) report.interval = found.where;
    if (report.interval)
      report.interval = hull(FastInterval(*report.interval), FastInterval(found.where)).outward();
    if (is_root_ && found.feature == Feature::crossing && grounds.certificate &&
        grounds.certificate->proof() == Proof::unique)
      report.point = PointKind::not_stationary;
    if (!is_root_ && grounds.reason.status == Status::converged) report.point = PointKind::minimum;
    return report;
  }

  [[nodiscard]] Grounds grounds_for(Feature feature, double x, double distance) const {
    const auto within = [&](const Reason& reason) {
      const bool is_blurred = distance > 2 * allowed_ && x == x_ && distance > smallest_normal;
      return is_blurred ? blurred(run_.options.goal, x, distance) : Grounds{reason, {distance}};
    };
    switch (feature) {
      case Feature::exact_zero:
        return within(distance == 0 ? Answer::exact_zero : Answer::exact_zero_nearby);
      case Feature::touch: return within(Answer::touch);
      case Feature::end: return {Answer::end_of_interval};
      case Feature::edge: return {Answer::edge_of_domain};
      case Feature::open_edge: return {Answer::hole_on_edge};
      case Feature::hole: return {Answer::hole};
      case Feature::level: return {Answer::level_ground};
      case Feature::seam: return within(is_root_ ? Answer::root_at_seam : Answer::minimum_at_seam);
      default: return within(is_root_ ? Answer::sign_change : Answer::slope_change);
    }
  }

  [[nodiscard]] ScalarReport refused(const Location& found) const {
    ScalarReport report = reason_against(found);
    report.interval = candidate_.bracket;
    return report;
  }

  [[nodiscard]] ScalarReport reason_against(const Location& found) const {
    const double x = found.x;
    switch (found.feature) {
      case Feature::pole:
        return report_at(is_root_ ? Refusal::at_a_pole : Refusal::unbounded_nearby, x);
      case Feature::jump:
        return report_at(is_root_ ? Refusal::jump_past_zero : Refusal::limit_at_a_jump, x);
      case Feature::gap: return report_at(Refusal::undefined, x);
      case Feature::creep: return report_at(Refusal::creep, x);
      case Feature::too_wild: return report_at(Refusal::too_wild, x);
      default: break;
    }
    if (found.feature == Feature::plain && !is_root_) return report_at(Refusal::level, x);
    if (!is_root_ && candidate_.is_stationary) {
      const double reach = std::max(allowed_, nearness::difference_step * near_.scale);
      const PointKind kind = kind_of_point(near_, x_, reach).kind;
      if (kind == PointKind::maximum || kind == PointKind::inflection)
        return report_other_turn(x_, kind);
    }
    return stopped_short();
  }

  [[nodiscard]] ScalarReport stopped_short() const {
    switch (near_.f.obstacle_at({&x_, 1})) {
      case Obstacle::overflow: return report_at(Refusal::overflow, x_);
      case Obstacle::underflow: return report_at(Refusal::underflow, x_);
      case Obstacle::rounding: break;
    }
    if (is_held_back_by_rounding(x_ + sqrt_eps * near_.scale * 1024))
      return report_at(Refusal::cancellation, x_);
    if (is_root_) return {{Refusal::short_of_a_root, {x_, true_value(x_)}}, x_};
    return report_at(Refusal::short_of_a_minimum, x_);
  }

  [[nodiscard]] double true_value(double x) const {
    Enclosure at = near_.f.resolved(x, 0, 0, std::numeric_limits<double>::digits);
    // At a jump that no precision can place, as that of mod(x, 0.3) at 6, it has both values.
    if (at.regularity == Regularity::broken && !at.value().is_point()) at = near_.f.at_ties(x);
    // No precision shows that 0.1 * 3 - 0.3 is not negative, so its square root stays clipped.
    if (!at.is_defined() && at.regularity != Regularity::clipped) return not_a_number;
    return at.value().holds_zero() && at.value().is_bounded() ? 0 : at.value().nearest();
  }

  Run& run_;
  const Candidate& candidate_;
  double x_;
  bool is_root_;
  Neighbourhood near_;
  ScalarChecker checker_;
  double allowed_;  ///< The distance from the solution that needs no excuse.
};

}  // namespace

ScalarReport check_by_intervals(Run& run, const Candidate& candidate) {
  const SolveOptions& options = run.options;
  const double x = candidate.x;
  CloseEncloser* close = run.meter.uncounted().close_encloser();
  const FirstLook look{options.goal,
                       options.domain,
                       x,
                       candidate.bracket,
                       std::max(options.tolerance.at(x), candidate.reach),
                       run.runs_auto};
  if (close != nullptr && !options.bounds.exist() && look.is_worth_taking(run.scale_at(x))) {
    run.meter.counts.checks += FirstLook::checks;
    close->place(0, look.interval());
    close->run(FirstTest::order_for(look.goal));
    const auto passed = FirstTest::of(*close, 0, look.goal);
    if (passed && look.is_settled_by(*passed) && std::isfinite(run.f.value(x)))
      return look.report(*passed);
  }
  return IntervalVerifier(run, candidate).verify();
}

ScalarReport tail_by_intervals(Run& run, double x) {
  const int side = x < run.start() ? -1 : 1;
  switch (trend_at_infinity(run.meter.enclosures(), side).kind) {
    case Trend::Kind::falls: return report_far_out(Refusal::unbounded_far_out, x, sign_of(x));
    case Trend::Kind::settles:
    case Trend::Kind::creeps: return report_far_out(Refusal::level_far_out, x, side);
    case Trend::Kind::undefined:
    case Trend::Kind::rises:
    case Trend::Kind::wild: break;
  }
  return report_at(Refusal::ran_out, x);
}

}  // namespace nadir
