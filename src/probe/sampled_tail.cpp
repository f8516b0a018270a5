// Whether a black box that has fallen as far as a walk went is unbounded, or levels off.
#include "probe/sampling.hpp"

namespace nadir {
namespace {

/// A tail has levelled off if its last fall is this small a share of its whole fall.
constexpr double spent_fall = 1e-6;

}  // namespace

ScalarReport sampled_tail(Run& run, double x) {
  const Sample* earlier = nullptr;
  for (const Sample& sample : run.f.history()) {
    if (std::abs(sample.x) < std::abs(x) && (earlier == nullptr || sample.f < earlier->f))
      earlier = &sample;
  }
  const double first = run.f.history()[0].f;
  const double last = run.f.value(x);
  const bool still_falls = earlier == nullptr ||
                           earlier->f - last > spent_fall * std::abs(first - last) ||
                           last == -infinity;
  return still_falls ? report_far_out(Refusal::unbounded_far_out, x, sign_of(x))
                     : report_far_out(Refusal::level_far_out, x, sign_of(x));
}

}  // namespace nadir
