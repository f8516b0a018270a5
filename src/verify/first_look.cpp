#include "verify/first_look.hpp"

#include "certify/first_test.hpp"

namespace nadir {

std::optional<FirstTest::Passed> first_look(CloseEncloser& f, const Proposed& proposed) {
  const auto& [goal, domain, x, bracket, tolerance] = proposed;
  const double rounding = nearness::all_digits * std::abs(x);
  auto passed = FirstTest::around(f, goal, x, std::max(tolerance, rounding));
  if (!passed) return passed;
  const Range where = passed->where;
  const bool is_inside = strictly_inside(domain, where.lo) && strictly_inside(domain, where.hi);
  // Over a wide box the slope varies, and blurs a solution that further tests would place better.
  const bool is_sharp = tolerance <= sqrt_eps * std::abs(x) || contains(where, x) ||
                        width(where) <= rounding ||
                        (bracket && FastInterval(*bracket).holds(FastInterval(where)));
  if (!is_inside || !is_sharp) passed.reset();
  return passed;
}

}  // namespace nadir
