// The test for a minimum where f has no gradient.
#pragma once

#include <optional>

#include "problem/field.hpp"

namespace nadir {

struct KinkTest {
  bool balanced = false;  ///< Some mean of the gradients near the point is 0.
  std::optional<Vector> lower;
};

/// Needs exact gradients. Balance is necessary for a minimum, but holds at a saddle too.
KinkTest test_kink(Field& field, const Position& at);

}  // namespace nadir
