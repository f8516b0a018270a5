// The searches for a minimum that go by the sign of f'.
#pragma once

#include "solve/roots/bracket.hpp"

namespace nadir {

/// Finds slopes of -, + in `interval` and gives them to `narrowing`. Where there are none, the
/// minimum is at an end.
Ending by_slopes(Run& run, Range interval, Narrowing narrowing);

/// Walks downhill from `x` in growing steps, and bisects where that ends. It needs no value of f
/// to differ from another, so it crosses ground that is level in doubles. Nothing if f' has no
/// sign at `x`.
std::optional<Ending> follow_slope(Run& run, double x);

}  // namespace nadir
