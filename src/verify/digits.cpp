// The tests of by_intervals.cpp, at a distance that leaves the digits asked for beyond doubt.
#include "verify/accept.hpp"
#include "verify/newton.hpp"
#include "verify/scalar.hpp"

namespace nadir {
namespace {

/// A solution is sought this many tolerances away. The tolerance has digits to spare for it.
constexpr double reach_in_tolerances = 8;
/// A sign is sought in up to this many times the working precision, as a multiple root needs.
constexpr int most_precision_factor = 16;

class DigitsCheck {
 public:
  DigitsCheck(PreciseRun& run, const Big& x)
      : run_(run),
        f_(run.meter.enclosures()),
        level_(run.options.goal == Goal::root ? 0 : 1),
        x_(x.as_interval()),
        radius_(
            (reach_in_tolerances * max(run.options.tolerance.at(x), tiniest<Big>())).as_interval()),
        box_(x_ + hull(-radius_, radius_)) {}

  std::optional<Ending> verify() {
    const BigRange& domain = run_.options.domain;
    for (const int side : {-1, 1}) {
      const Big& end = side < 0 ? domain.lo : domain.hi;
      if (level_ == 1 && box_.holds(end.as_interval())) return at_end(end, side);
    }
    const std::optional<SimpleZero<Interval>> zero = newton_test(f_, x_, level_);
    if (zero && (level_ == 0 || zero->slope > 0)) {
      const Interval where = tightened(*zero);
      // `auto` leaves its last step, the costliest, to this test.
      const bool takes_the_step = run_.takes_hints && where.width() <= radius_;
      if (takes_the_step || box_.holds(where)) return accepted(where, Proof::unique);
    }
    return level_ == 0 ? root_by_signs() : minimum_by_signs();
  }

 private:
  [[nodiscard]] Enclosure at(const Interval& x, std::size_t level) const {
    const int bits = WorkingPrecision::bits();
    return f_.resolved_from(bits, x, level, level, 0, most_precision_factor * bits);
  }

  /// Between x and the zero, the slope differs from that at x by at most the curvature times their
  /// distance. So the test doubles the digits of x, as a Newton step does.
  [[nodiscard]] Interval tightened(const SimpleZero<Interval>& zero) const {
    const Interval between = hull(x_, zero.where);
    const Enclosure over = [&] {
      const WorkingPrecision precision(WorkingPrecision::medium);
      return f_.over(between + Interval(-eps, eps) * between, level_ + 2);
    }();
    if (!over.is_smooth()) return zero.where;
    const Taylor g = level_ == 0 ? over.series : derivative(over.series);
    return intersection(zero.where,
                        x_ - zero.value_at_x / (zero.slope_at_x + g[2] * 2.0 * (between - x_)));
  }

  [[nodiscard]] int sign_beside(int side, std::size_t level) const {
    const Enclosure there = at(side < 0 ? box_.lower() : box_.upper(), level);
    return there.is_defined() ? there.series[level].sign() : 0;
  }

  [[nodiscard]] bool is_undefined_on(int side) const {
    return at(side < 0 ? box_.lower() : box_.upper(), 0).is_undefined();
  }

  std::optional<Ending> root_by_signs() {
    if (const Enclosure here = at(x_, 0); here.is_defined() && here.value().is_zero())
      return accepted(x_, Proof::exists);
    const Enclosure over = f_.over(box_, 1);
    if (!over.is_continuous_where_defined() || !over.value().holds_zero()) return std::nullopt;
    if (over.is_continuous() && sign_beside(-1, 0) * sign_beside(1, 0) < 0)
      return accepted(box_, Proof::exists);
    const bool touches =
        sign_beside(-1, 1) * sign_beside(1, 1) < 0 || is_undefined_on(-1) || is_undefined_on(1);
    return touches ? accepted(box_, Proof::possible) : std::nullopt;
  }

  std::optional<Ending> minimum_by_signs() {
    if (!f_.over(box_, 1).is_continuous_where_defined()) return std::nullopt;
    bool is_on_edge = false;
    for (const int side : {-1, 1}) {
      if (sign_beside(side, 1) == side) continue;
      if (is_on_edge || !is_undefined_on(side)) return std::nullopt;
      is_on_edge = true;
    }
    return accepted(box_, Proof::exists, is_on_edge ? Place::on_boundary : Place::inside);
  }

  std::optional<Ending> at_end(const Big& end, int side) {
    if (sign_beside(-side, 1) != -side || !f_.over(box_, 1).is_continuous_where_defined())
      return std::nullopt;
    x_ = end.as_interval();
    return accepted(box_, Proof::exists, Place::on_boundary);
  }

  std::optional<Ending> accepted(const Interval& where, Proof proof, Place place = Place::inside) {
    // No significant digit of a number near 0 is known, unless it is 0 itself.
    if (where.holds_zero() && !x_.is_zero() && !where.is_zero()) return std::nullopt;
    const Big x(proof == Proof::unique && !x_.is_zero() ? where : x_);
    const Enclosure value = level_ == 0 ? Enclosure{Taylor::constant(0.0, 0)} : f_.over(where, 1);
    run_.answer = {x, value.value().holds_zero() ? Big(0) : run_.meter.sign() * Big(value.value())};
    const double rounded = as_double(x);
    const double bound = farthest_from_zero((where - rounded).outward());
    return Ending{
        Acceptance::of(place,
                       place == Place::on_boundary
                           ? "the {minimum} is at an end of the interval, or of where f is defined"
                       : proof == Proof::possible
                           ? "f touches 0 within the last of {0} digits, without changing sign"
                           : "all {0} digits are proved",
                       {1.0 * run_.options.digits.value_or(0)}, {proof, bound}),
        rounded};
  }

  PreciseRun& run_;
  Enclosures f_;
  std::size_t level_;
  Interval x_, radius_, box_;
};

}  // namespace

Ending verify(PreciseRun& run, const CandidateOf<Big>& candidate) {
  const double x = as_double(candidate.x);
  std::optional<Range> bracket;
  if (candidate.bracket)
    bracket =
        hull(candidate.bracket->lo.as_interval(), candidate.bracket->hi.as_interval()).outward();
  if (std::optional<Ending> ending =
          is_finite(candidate.x) ? DigitsCheck(run, candidate.x).verify() : std::nullopt) {
    ending->interval = bracket;
    return *ending;
  }
  const Ending stalled{{Status::stalled,
                        "the method stopped near {0:.10g}, where {1} digits could not be proved; "
                        "ask for fewer{or_auto}",
                        {x, 1.0 * run.options.digits.value_or(0)}},
                       x,
                       bracket};
  if (!candidate.is_final) return stalled;
  const Ending in_doubles = verify(*run.scout, {x, bracket, 0, true, candidate.is_stationary});
  return in_doubles.verdict.ok() ? stalled : in_doubles;
}

}  // namespace nadir
