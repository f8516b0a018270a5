// What the verifier tries first in one variable. A single run and a block of rows both use this,
// and so say the same.
#pragma once

#include "certify/first_test.hpp"
#include "probe/grounds.hpp"
#include "probe/nearness.hpp"

namespace nadir {

struct FirstLook {
  /// It takes one enclosure at the point and one around it.
  static constexpr std::int64_t checks = 2;

  Goal goal;
  Range domain;
  double x;
  std::optional<Range> bracket;
  double tolerance;       ///< At x.
  bool may_move = false;  ///< To a better x, if high precision finds one.

  /// An end, and a point that the scale cannot tell from 0, need other checks. So does one whose
  /// last eight bits are 0, which may be exact: only intervals with two ends can show that.
  [[nodiscard]] bool is_worth_taking(double scale) const {
    return (std::bit_cast<std::uint64_t>(x) & 0xFFU) != 0 && strictly_inside(domain, x) &&
           std::abs(x) > nearness::all_digits * scale;
  }

  /// Where the checker is to make its test.
  [[nodiscard]] Ball interval() const {
    // Near 0 the rounding error of f often costs x a few digits. If x is to stay where it is, high
    // precision could only tighten the bound, and one of this share of x is not worth that.
    constexpr double twelve_digits = 1e-12;
    return {x, may_move || tolerance > 0 ? asked() : twelve_digits * std::abs(x)};
  }

  /// True if the solution is within the tolerance, or within rounding of x.
  [[nodiscard]] bool is_settled_by(const FirstTest::Passed& passed) const {
    const Range where = passed.where;
    if (!strictly_inside(domain, where.lo) || !strictly_inside(domain, where.hi)) return false;
    if (contains(where, x)) return true;
    // Over a wide box the slope varies, and blurs a solution that further tests would place better.
    const bool is_sharp = tolerance <= sqrt_eps * std::abs(x) || width(where) <= rounding() ||
                          (bracket && FastInterval(*bracket).holds(FastInterval(where)));
    return is_sharp && passed.certificate.bound() <= asked();
  }

  [[nodiscard]] ScalarReport report(const FirstTest::Passed& passed) const {
    const bool is_root = goal == Goal::root;
    ScalarReport made{
        {is_root ? Answer::sign_change : Answer::slope_change, {passed.certificate.bound()}}, x};
    made.grounds.certificate.emplace(passed.certificate);
    if (bracket) made.interval = hull(FastInterval(*bracket), FastInterval(passed.where)).outward();
    made.point = is_root ? PointKind::not_stationary : PointKind::minimum;
    return made;
  }

 private:
  [[nodiscard]] double rounding() const { return nearness::all_digits * std::abs(x); }
  [[nodiscard]] double asked() const { return std::max(tolerance, rounding()); }
};

}  // namespace nadir
