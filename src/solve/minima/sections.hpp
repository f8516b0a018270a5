// What the methods that only compare values have in common.
#pragma once

#include "solve/methods.hpp"
#include "solve/minima/parabola.hpp"
#include "solve/minima/walk.hpp"
#include "verify/scalar.hpp"

namespace nadir {

/// An interval that shrinks around a minimum.
template <class N>
class SectionsOf {
 public:
  SectionsOf(RunOf<N>& solve, RangeOf<N> interval)
      : run(solve), range(interval), first_(interval) {}

  /// Adds a row for the interval as it now is, with the lowest point in it.
  void record(Step step) {
    run.hold_rows();
    run.record(step, lowest_in(run, range), range);
  }

  /// Keeps the side of the lower probe; `left` is the smaller x. True if that is the left side.
  bool keep_lower_side(N left, N right);

  /// True if the interval is short enough, or comparing values can do no more. Otherwise checks
  /// that another iteration is allowed.
  bool is_done() { return run.options.tolerance.is_met_by(range) || is_exhausted(); }
  bool is_exhausted();

  /// The interval vouches for a minimum anywhere in it, as when a count of evaluations ended the
  /// run.
  Ending propose(N x) { return verify(run, {closed_on_zero_ ? N(0) : x, range, width(range)}); }
  Ending conclude() { return propose(lowest_in(run, range)); }

  RunOf<N>& run;
  RangeOf<N> range;

 private:
  [[nodiscard]] bool is_level() const;
  bool closes_on_zero();

  RangeOf<N> first_;
  bool tried_zero_ = false, closed_on_zero_ = false;
};

/// A method that is a generic function of a run and an interval, in either precision.
template <class Method>
constexpr ScalarSolver sectioning(Method /*method*/) {
  return ScalarSolver([]<class N>(RunOf<N>& run) { return on_interval<N>(run, Method()); });
}

}  // namespace nadir
