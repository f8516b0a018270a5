// The tests of by_intervals.cpp, at a distance that leaves the digits asked for beyond doubt.
#include "certify/scalar.hpp"
#include "verify/judge.hpp"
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
        is_root_(run.options.goal == Goal::root),
        most_bits_(most_precision_factor * WorkingPrecision::bits()),
        checker_(f_, is_root_ ? Sought::root : Sought::minimum, most_bits_),
        x_(x.as_interval()),
        radius_(
            (reach_in_tolerances * max(run.options.tolerance.at(x), tiniest<Big>())).as_interval()),
        box_(x_ + hull(-radius_, radius_)) {}

  std::optional<Ending> verify() {
    const TypedEnds ends = typed_ends();
    for (const Interval& end : ends) {
      if (is_root_ || !overlap(box_, end)) continue;
      const Interval inner = x_ < ends[0].upper() + radius_ * 2.0 ? box_.upper() : box_.lower();
      box_ = hull(box_, end);
      x_ = end.middle();
      return answer(Answer::all_digits_at_end, box_, checker_.minimum_in(box_, inner, ends));
    }
    if (const auto zero = checker_.by_newton(x_)) {
      const Interval where = checker_.sharpened(x_, *zero);
      if (where < ends[0] || ends[1] < where) return std::nullopt;
      // `auto` leaves its last step, the costliest, to this test.
      if ((run_.runs_auto && where.width() <= radius_) || box_.holds(where)) {
        if (!x_.is_zero()) x_ = where.middle();
        return answer(Answer::all_digits, where, zero->solution);
      }
    }
    return is_root_ ? root_by_signs() : minimum_by_signs(ends);
  }

 private:
  /// Each was rounded to the working precision.
  [[nodiscard]] TypedEnds typed_ends() const {
    const auto typed = [](const Big& end) {
      const Interval rounding = (4 * epsilon<Big>()).as_interval();
      return is_finite(end) ? end.as_interval() * (hull(-rounding, rounding) + 1.0)
                            : end.as_interval();
    };
    return {typed(run_.options.domain.lo), typed(run_.options.domain.hi)};
  }

  [[nodiscard]] Enclosure beside(int side, std::size_t level) const {
    return f_.resolved_from(WorkingPrecision::bits(), side < 0 ? box_.lower() : box_.upper(), level,
                            level, 0, most_bits_);
  }

  std::optional<Ending> root_by_signs() {
    for (const Interval& where : {x_, box_}) {
      if (const auto root = checker_.root_in(where)) return answer(Answer::all_digits, where, root);
    }
    const Enclosure over = f_.over(box_, 1);
    if (!over.is_continuous_where_defined() || !over.value().holds_zero()) return std::nullopt;
    const Enclosure left = beside(-1, 1);
    const Enclosure right = beside(1, 1);
    const bool turns = left.is_defined() && right.is_defined() &&
                       left.series[1].sign() * right.series[1].sign() < 0;
    if (!turns && !left.is_undefined() && !right.is_undefined()) return std::nullopt;
    return answer(Answer::touch_in_last_digit, box_, {});
  }

  std::optional<Ending> minimum_by_signs(const TypedEnds& ends) {
    const int gap = beside(-1, 0).is_undefined() ? -1 : beside(1, 0).is_undefined() ? 1 : 0;
    const Interval inner = gap == 0 ? x_ : gap < 0 ? box_.upper() : box_.lower();
    return answer(gap == 0 ? Answer::all_digits : Answer::all_digits_at_end, box_,
                  checker_.minimum_in(box_, inner, ends));
  }

  /// Nothing if the reason does not stand.
  std::optional<Ending> answer(const Reason& reason, const Interval& where,
                               const std::optional<ScalarChecker::Solution>& proved) {
    // No significant digit of a number near 0 is known, unless it is 0 itself.
    if (where.holds_zero() && !x_.is_zero()) return std::nullopt;
    const Big x(x_);
    Grounds grounds{reason, {1.0 * run_.options.digits.value_or(0)}};
    if (proved) {
      grounds.certificate = checker_.about(*proved, as_double(x));
    } else {
      grounds.near_miss = farthest_from_zero((where - as_double(x)).outward());
    }
    const Verdict verdict = judge(grounds);
    if (!verdict.ok()) return std::nullopt;
    const Interval value = is_root_ ? 0.0 : f_.at_ties(where).value();
    run_.answer = {x, value.holds_zero() ? Big(0) : run_.meter.sign() * Big(value)};
    return Ending{verdict, as_double(x)};
  }

  PreciseRun& run_;
  Enclosures f_;
  bool is_root_;
  int most_bits_;
  ScalarChecker checker_;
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
  const Ending stalled{judge({Refusal::too_many_digits, {x, 1.0 * run.options.digits.value_or(0)}}),
                       x, bracket};
  if (!candidate.is_final) return stalled;
  const Ending in_doubles = verify(*run.scout, {x, bracket, 0, true, candidate.is_stationary});
  return in_doubles.verdict.ok() ? stalled : in_doubles;
}

}  // namespace nadir
