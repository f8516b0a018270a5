// What values alone can say of a black box of one variable. Each probe is an evaluation of f.
#pragma once

#include "probe/candidate.hpp"
#include "probe/grounds.hpp"
#include "problem/run.hpp"

namespace nadir {

ScalarReport sampled_root(Run& run, const Candidate& candidate);
/// The root between these neighbouring doubles, if the step in f there is rounding error.
std::optional<ScalarReport> root_in_rounding(Run& run, Point lo, Point hi, double scale);
/// The root near this bracket, if f is erratic there. It costs no value unless those so far hint at
/// that.
std::optional<ScalarReport> root_in_noise(Run& run, Point lo, Point hi, double scale);
ScalarReport sampled_minimum(Run& run, const Candidate& candidate);
ScalarReport sampled_tail(Run& run, double x);

/// True if computing f at `x` overflows or underflows, as the processor's flags tell of a function
/// that runs in this process. It is one more evaluation.
bool leaves_the_range_of_doubles(Meter& meter, std::span<const double> x);
/// True if `x` is 0 for all that the scale of the problem can tell.
bool is_beside_zero(const Run& run, double x);
/// As `leaves_the_range_of_doubles`, but never beside 0, where any power of x underflows. An
/// infinity from a division by 0 counts too: it is a divisor lost in rounding, as log(tanh(x)) is
/// at 20.
bool is_lost_to_range(Run& run, double x);

}  // namespace nadir
