// The test for a minimum where f has no gradient.
#pragma once

#include <optional>

#include "solve/field.hpp"

namespace nadir {

struct KinkTest {
  /// If the gradients near the point balance: within what fraction of the size of x.
  std::optional<double> balanced_within;
  std::optional<Vector> lower;
};

/// Needs exact gradients. Balance is necessary for a minimum, but holds at a saddle too.
KinkTest test_kink(Field& field, const Position& at);

}  // namespace nadir
