// Finding an interval that holds a minimum.
#pragma once

#include <functional>
#include <variant>

#include "problem/run.hpp"
#include "solve/pole_guard.hpp"

namespace nadir {

/// Steps grow by the golden ratio at first, so as not to pass a near minimum, then fast enough to
/// cross all doubles in about sixty.
double walk_growth(int steps_taken);

/// True if `x` is so far from the start that a walk there has found a tail, not a place.
bool is_far_out(const Run& run, double x);

/// `auto` keeps to the side of a pole on which the user has started it.
inline PoleGuard guard_for(Run& run) {
  return {run.meter, run.runs_auto && !run.options.from.empty()};
}

/// Walks downhill from the start in growing steps until f rises or the domain ends. Gives the
/// interval around the lowest point, or the reason that there is none.
std::variant<Range, Ending> walk_downhill(Run& run, double start);

/// A walk from the start to one side, uphill too, in steps fine enough to show dips that
/// `walk_downhill` passes over.
class FineWalk {
 public:
  FineWalk(Run& run, int side, bool passes_poles);
  /// The interval around the next dip. Nothing once the walk has gone about 100 times the scale.
  std::optional<Range> next_dip();

 private:
  Run& run_;
  PoleGuard guard_;
  double behind_, here_, stride_;
  int steps_left_ = 70;
};

template <class N>
using IntervalMethod = std::function<Ending(RunOf<N>&, RangeOf<N>)>;

/// Calls `method(run, interval)` with `--in` if that is bounded, and else after a walk in doubles.
template <class N>
Ending on_interval(RunOf<N>& run, const IntervalMethod<N>& method);

/// The lowest point seen so far in `range`, or its middle if there is none.
template <class N>
N lowest_in(RunOf<N>& run, const RangeOf<N>& range);

}  // namespace nadir
