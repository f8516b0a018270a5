#include "verify/scalar.hpp"

#include "probe/sampling.hpp"
#include "problem/enclosures.hpp"
#include "verify/by_intervals.hpp"
#include "verify/judge.hpp"

namespace nadir {

namespace {

Ending judged(const ScalarReport& report) {
  return {judge(report.grounds), report.x, report.interval, report.point, report.fx};
}

}  // namespace

Ending verify(Run& run, const Candidate& candidate) {
  return judged(run.meter.is_transparent()       ? check_by_intervals(run, candidate)
                : run.options.goal == Goal::root ? sampled_root(run, candidate)
                                                 : sampled_minimum(run, candidate));
}

Ending verify_tail(Run& run, double x) {
  return judged(run.meter.is_transparent() ? tail_by_intervals(run, x) : sampled_tail(run, x));
}

bool has_doubtful_values(Run& run) {
  if (!run.meter.is_transparent()) return false;
  const Enclosures f = run.meter.enclosures();
  return std::any_of(run.f.history().begin(), run.f.history().end(), [&](const Sample& sample) {
    const EnclosureOf<FastInterval> at = f.over(FastInterval(sample.x), 0);
    if (at.is_undefined() || (at.is_defined() && at.value().sign() * sample.f > 0)) return false;
    const Enclosure truth = f.resolved(sample.x, 0, 0, 0, WorkingPrecision::high);
    return truth.is_defined() && truth.value().sign() != 0 &&
           truth.value().sign() != sign_of(sample.f);
  });
}

}  // namespace nadir
