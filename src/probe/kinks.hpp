// The test for a minimum where f has no gradient.
#pragma once

#include "probe/survey.hpp"

namespace nadir {

struct KinkTest {
  bool balanced = false;  ///< Some mean of the gradients near the point is 0.
  std::optional<Vector> lower;
  bool is_on_ridge = false;  ///< f is level along a straight crease through the point.
};

/// The gradients are sampled within this share of the scale, at the most.
inline constexpr double widest_kink = 1e-5;

/// Balance is necessary for a minimum, but holds at a saddle too. A point nearby counts as lower
/// if f falls by more than `margin`, and one along a crease if by more than `noise`.
KinkTest test_kink(const Surface& surface, double margin, double noise);

}  // namespace nadir
