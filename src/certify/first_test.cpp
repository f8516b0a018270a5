#include "certify/first_test.hpp"

namespace nadir {

[[gnu::flatten]] std::optional<FirstTest::Passed> FirstTest::around(CloseEncloser& f, Goal goal,
                                                                    double x, double radius) {
  Ball value;
  Ball slope;
  if (goal == Goal::root) {
    const auto* terms = f.around<0>(x, radius);
    if (terms == nullptr) return std::nullopt;
    value = terms->at[0];
    slope = terms->over[1];
  } else {
    const auto* terms = f.around<1>(x, radius);
    if (terms == nullptr || !std::isfinite(terms->at[0].radius) ||
        sign_of(terms->over[2].middle) != orientation(goal))
      return std::nullopt;
    value = terms->at[1];
    slope = twice(terms->over[2]);
  }
  const double least_slope = std::abs(slope.middle) - slope.radius;
  if (!(least_slope > 0)) return std::nullopt;
  // 1/s - 1/m is (m - s)/(s m).
  const Ball inverse =
      Ball::rounded(1 / slope.middle, slope.radius / least_slope / std::abs(slope.middle));
  const Ball step = value * inverse;
  const Range where = (x - step.ends()).outward();
  const double bound = farthest_from_zero((FastInterval(where) - x).outward());
  // So the box holds all that is within the bound, and has no other solution.
  if (!(bound <= radius)) return std::nullopt;
  return Passed{where, Certificate(true, bound)};
}

}  // namespace nadir
