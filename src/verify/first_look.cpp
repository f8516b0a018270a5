#include "verify/first_look.hpp"

#include "certify/first_test.hpp"

namespace nadir {
namespace {

/// Near 0 the rounding error of f often costs x a few digits. If x is to stay where it is, high
/// precision could only tighten the bound, and one of this share of x is not worth that.
constexpr double twelve_digits = 1e-12;

}  // namespace

std::optional<FirstTest::Passed> first_look(CloseEncloser& f, const Proposed& proposed) {
  const auto& [goal, domain, x, bracket, tolerance, may_move] = proposed;
  const double rounding = nearness::all_digits * std::abs(x);
  const double asked = std::max(tolerance, rounding);
  const double reach = may_move || tolerance > 0 ? asked : twelve_digits * std::abs(x);
  auto passed = FirstTest::around(f, goal, x, reach);
  if (!passed) return passed;
  const Range where = passed->where;
  const bool is_inside = strictly_inside(domain, where.lo) && strictly_inside(domain, where.hi);
  // Over a wide box the slope varies, and blurs a solution that further tests would place better.
  const bool is_sharp = tolerance <= sqrt_eps * std::abs(x) || contains(where, x) ||
                        width(where) <= rounding ||
                        (bracket && FastInterval(*bracket).holds(FastInterval(where)));
  // Doubles cannot tell x from the solution if the range for that holds x.
  const bool is_near = passed->certificate.bound() <= asked || contains(where, x);
  if (!is_inside || !is_sharp || !is_near) passed.reset();
  return passed;
}

}  // namespace nadir
