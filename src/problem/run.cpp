#include "problem/run.hpp"

#include "problem/differences.hpp"

namespace nadir {

template <class N>
N RunOf<N>::start() const {
  const Ends& domain = options.domain;
  if (!options.from.empty()) return options.from.front();
  if (is_bounded(domain)) return halfway(domain.lo, domain.hi);
  if (strictly_inside(domain, 0)) return 0;
  const N end = is_finite(domain.lo) ? domain.lo : domain.hi;
  const double inward = is_finite(domain.lo) ? 1 : -1;
  return confine(end + inward * max(N(1), abs(end) / 10), domain);
}

template <class N>
N RunOf<N>::first_step(const N& x) const {
  return max(min(x == 0 ? N(1) : abs(x), width(options.domain)) / 10, 4 * least_step_at(x));
}

template <class N>
N RunOf<N>::scale_at(const N& x) const {
  const N typical = typical_size(options.from.empty() ? 0 : as_double(options.from.front()));
  return max(abs(x), min(typical, width(options.domain)));
}

template <class N>
void RunOf<N>::show(Step step, const N& x, bool is_step) {
  flush_row();
  ScalarRowOf<N> row{rows_ - 1, x, not_a_number, {}, last_interval(), step.name, meter.counts};
  if (const SampleOf<N>* sample = f.recall(x)) {
    row.fx = meter.sign() * sample->f;
    if (sample->order > 0) row.df = meter.sign() * sample->df;
    if (sample->order > 1) row.d2f = meter.sign() * sample->d2f;
  }
  std::optional<N> change;
  if (trace_) change = abs(x - trace_->row.x);
  if (!trace_) trace_ = std::make_unique<Trace>();
  std::optional<N> error;
  if (!options.solution.empty()) error = abs(x - options.solution.front());
  row.progress = trace_->progress.next(change, error,
                                       !rates_intervals ? change
                                       : row.interval   ? std::optional(width(*row.interval))
                                                        : std::nullopt,
                                       abs(x), row.fx);
  trace_->row = std::move(row);
  trace_->is_waiting = true;
  trace_->is_step = is_step;
  if (!holds_rows_) flush_row();
  check_rule();
}

template <class N>
void RunOf<N>::check_rule() const {
  if (options.until != nullptr && trace_->is_step && options.until->holds(trace_->row))
    stop_by_rule(steps_);
}

template <class N>
void RunOf<N>::show_probes(const N& left, const N& right) {
  if (!trace_ || !trace_->is_waiting) return;
  trace_->row.probes = {PointOf<N>{left, meter.sign() * f.value(left)},
                        PointOf<N>{right, meter.sign() * f.value(right)}};
  flush_row();
  check_rule();
}

template <class N>
void RunOf<N>::flush_row() {
  if (trace_ && std::exchange(trace_->is_waiting, false) && observer_ != nullptr)
    observer_->on(trace_->row);
}

template class RunOf<double>;
template class RunOf<Big>;

double split_point(Range r, double ratio) {
  if (strictly_inside(r, 0)) return 0;
  return farthest_from_zero(r) > ratio * nearest_to_zero(r) ? ordinal_middle(r)
                                                            : halfway(r.lo, r.hi);
}

}  // namespace nadir
