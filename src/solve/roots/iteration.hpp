// The driver of methods that keep no bracket, such as Newton's.
#pragma once

#include "solve/methods.hpp"
#include "solve/roots/equation.hpp"

namespace nadir {

/// What a step uses.
struct Needs {
  std::size_t points = 1;
  int derivatives = 0;  ///< Of y, at the newest point.
};

template <class N>
struct IterationOf {
  Step step;
  Needs needs;
  /// The next x, from the newest points of the trail.
  N (*next)(const EquationOf<N>&, const TrailOf<N>&);
};

/// Iterates until the verifier confirms a solution, or the iterates cycle, leave or stall.
/// A short step alone never ends a run well.
template <class N>
Ending iterate_and_propose(RunOf<N>& run, const IterationOf<N>& iteration);

/// Such a method, in either precision. It has a `step`, its `needs`, and a function `next`.
template <class Method>
constexpr ScalarSolver iterating() {
  return ScalarSolver([]<class N>(RunOf<N>& run) {
    return iterate_and_propose<N>(run, {Method::step, Method::needs, Method::template next<N>});
  });
}

}  // namespace nadir
