// The failures that intervals and samples can both show, in one variable.
#pragma once

#include "problem/run.hpp"

namespace nadir::failures {

inline Ending pole(double x) {
  return {{Status::pole,
           "f changes sign at a pole near {0:.10g}, which is no root; keep --in to one side of it",
           {x}},
          x};
}

inline Ending unbounded_near(double x) {
  return {{Status::unbounded,
           "f {falls} without bound near {0:.10g}, so it has no {minimum} there; keep --in away "
           "from it",
           {x}},
          x};
}

inline Ending unbounded_far_out(double x) {
  return {{Status::unbounded,
           "f {falls} without end as x goes to {0}; limit the search with --in",
           {std::copysign(infinity, x)}},
          x};
}

inline Ending levels_off(double x, int side) {
  return {{Status::flat,
           "f levels off as x goes to {0}, without a {minimum}; limit the search with --in",
           {side * infinity}},
          x};
}

inline Ending level(double x) {
  return {{Status::flat,
           "f is level around {0:g}, so no point stands out as a {minimum}; narrow --in{or_global}",
           {x}},
          x};
}

inline Ending undefined_at(double x) {
  return {{Status::not_finite,
           "f has no finite value at {0:.10g}; give an --in or a --from that keeps clear of it",
           {x}},
          x};
}

inline Ending short_of_a_root(double x, double fx) {
  return {{Status::stalled,
           "the method stopped at {0:.10g}, where f is still {1:.4g}; try another --from{or_auto}",
           {x, fx}},
          x};
}

inline Ending other_stationary_point(double x, PointKind kind) {
  return {
      {Status::wrong_curvature,
       kind == PointKind::maximum ? "this is a {maximum}, not a {minimum}; start elsewhere{or_auto}"
                                  : "f' is 0 here but keeps its sign: an inflection, not a "
                                    "{minimum}; start elsewhere{or_auto}"},
      x,
      {},
      kind};
}

}  // namespace nadir::failures
