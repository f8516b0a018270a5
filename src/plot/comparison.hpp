// The pictures of `compare`.
#pragma once

#include "job/comparison.hpp"
#include "plot/curve.hpp"

namespace nadir {

/// One for each contestant.
using Recordings = std::vector<std::unique_ptr<Recorder>>;

/// False if there are so many runs that the picture shows only how each ended.
bool draws_iterates(const Comparison& comparison);
void draw_comparison(Picture& picture, Comparison& comparison, const Recordings& runs);

// Its parts.

/// More lines than this in one panel cannot be told apart.
inline constexpr std::size_t most_in_a_panel = 6;
/// For the nth run in a panel. None has the colour of a curve.
Pen pen_of_run(std::size_t n);

/// f in one variable, with each run's steps on it and its intervals beneath.
void draw_runs_on_curve(Picture& picture, Comparison& comparison, const Recordings& runs,
                        Range panel);
/// phi, with each accepted step on it and the trials beneath.
void draw_steps_on_phi(Picture& picture, Comparison& comparison, const Recordings& runs);

}  // namespace nadir
