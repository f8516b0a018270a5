// What the verifier tries first in one variable. A single run and a block of rows both call this,
// and so say the same.
#pragma once

#include "certify/first_test.hpp"
#include "probe/grounds.hpp"
#include "probe/nearness.hpp"

namespace nadir {

struct Proposed {
  Goal goal;
  Range domain;
  double x;
  std::optional<Range> bracket;
  double tolerance;       ///< At x.
  bool may_move = false;  ///< To a better x, if high precision finds one.
};

/// It takes one enclosure at the point and one around it.
inline constexpr std::int64_t checks_of_a_first_look = 2;

/// An end, and a point that the scale cannot tell from 0, need other checks. So does one whose last
/// eight bits are 0, which may be exact: only intervals with two ends can show that.
inline bool suits_a_first_look(Range domain, double x, double scale) {
  return (std::bit_cast<std::uint64_t>(x) & 0xFFU) != 0 && strictly_inside(domain, x) &&
         std::abs(x) > nearness::all_digits * scale;
}

/// Nothing unless a simple solution is proved to lie within the tolerance, or within rounding of x.
std::optional<FirstTest::Passed> first_look(CloseEncloser& f, const Proposed& proposed);

/// For what has passed it.
inline ScalarReport report_of(const FirstTest::Passed& passed, const Proposed& proposed) {
  const bool is_root = proposed.goal == Goal::root;
  ScalarReport report{
      {is_root ? Answer::sign_change : Answer::slope_change, {passed.certificate.bound()}},
      proposed.x};
  report.grounds.certificate.emplace(passed.certificate);
  if (proposed.bracket)
    report.interval = hull(FastInterval(*proposed.bracket), FastInterval(passed.where)).outward();
  report.point = is_root ? PointKind::not_stationary : PointKind::minimum;
  return report;
}

}  // namespace nadir
