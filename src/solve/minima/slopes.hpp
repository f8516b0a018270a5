// The searches for a minimum that go by the sign of f'.
#pragma once

#include "solve/minima/walk.hpp"
#include "solve/roots/bracket.hpp"

namespace nadir {

/// Finds slopes of -, + in `interval` and gives them to `narrowing`. Where there are none, the
/// minimum is at an end.
template <class N>
Ending narrow_slopes(RunOf<N>& run, RangeOf<N> interval, NarrowingOf<N> narrowing);

/// A bracketing method on f', in either precision.
template <template <class> class Method>
constexpr ScalarSolver bracketing_slopes() {
  return ScalarSolver([]<class N>(RunOf<N>& run) {
    return on_interval<N>(run, [](RunOf<N>& solve, RangeOf<N> interval) {
      return narrow_slopes<N>(solve, interval, narrow<Method<N>, N>);
    });
  });
}

/// Walks downhill from `x` in growing steps, and bisects where that ends. It needs no value of f
/// to differ from another, so it crosses ground that is level in doubles. Nothing if f' has no
/// sign at `x`.
std::optional<Ending> follow_slope(Run& run, double x);

}  // namespace nadir
