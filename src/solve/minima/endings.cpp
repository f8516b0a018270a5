// The endings that several minimisers share.
#include "solve/minima/judge.hpp"

namespace nadir {

Ending boundary_ending(double x) {
  return {{Status::boundary, "the {minimum} is at an end of the interval"}, x, Range{x, x}};
}

Ending unbounded_ending(double x) {
  return {{Status::unbounded,
           "f {falls} without bound near {0:.10g}, so it has no {minimum} there; keep --in away "
           "from it",
           {x}},
          x};
}

Ending undefined_ending(double x) {
  return {{Status::not_finite,
           "f has no finite value at any point tried; give an --in or a --from where it has"},
          x};
}

Ending flat_ending(double x) {
  return {{Status::flat,
           "f is level at every point tried, so none stands out as a {minimum}; narrow --in, or "
           "use --in A,B --global"},
          x};
}

Ending falling_for_ever(Run& run, double x) {
  // A function that tends to a limit has all but stopped changing by now.
  const double start = run.f.history()[0].f;
  const Sample* earlier = nullptr;
  for (const Sample& sample : run.f.history()) {
    if (std::abs(sample.x) < std::abs(x) && (earlier == nullptr || sample.f < earlier->f)) {
      earlier = &sample;
    }
  }
  const double fx = run.f.value(x);
  if (earlier != nullptr && earlier->f - fx < 1e-6 * std::abs(start - fx)) {
    return levelling_off(x, sign_of(x));
  }
  return {{Status::unbounded,
           "f {falls} without end as x goes to {0}; limit the search with --in",
           {std::copysign(infinity, x)}},
          x};
}

Ending levelling_off(double x, int side) {
  return {{Status::flat,
           "f levels off as x goes to {0}, without a {minimum}; limit the search with --in",
           {side * infinity}},
          x};
}

}  // namespace nadir
