#include "problem/run.hpp"

#include "problem/differences.hpp"

namespace nadir {

double Run::start() const {
  const Range domain = options.domain;
  if (!options.from.empty()) return options.from.front();
  if (is_bounded(domain)) return halfway(domain.lo, domain.hi);
  if (strictly_inside(domain, 0)) return 0;
  const double end = std::isfinite(domain.lo) ? domain.lo : domain.hi;
  const double inward = std::isfinite(domain.lo) ? 1 : -1;
  return confine(end + inward * std::max(1.0, std::abs(end) / 10), domain);
}

double Run::first_step(double x) const {
  return std::max(std::min(x == 0 ? 1 : std::abs(x), width(options.domain)) / 10,
                  4 * least_step_at(x));
}

double Run::scale_at(double x) const {
  const double typical = typical_size(options.from.empty() ? 0 : options.from.front());
  return std::max(std::abs(x), std::min(typical, width(options.domain)));
}

void Run::show(Step step, double x) {
  ScalarRow row{rows_, x, not_a_number, {}, last_interval(), step.name, meter.counts};
  if (const Sample* sample = f.recall(x)) {
    row.fx = meter.as_shown(sample->f);
    if (sample->order > 0) row.df = meter.sign() * sample->df;
  }
  observer_->on(row);
}

double split_point(Range r, double ratio) {
  if (strictly_inside(r, 0)) return 0;
  return farthest_from_zero(r) > ratio * nearest_to_zero(r) ? ordinal_middle(r)
                                                            : halfway(r.lo, r.hi);
}

}  // namespace nadir
