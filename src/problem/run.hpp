// One solve in one variable: what every method is given, and what it gives back.
#pragma once

#include <memory>
#include <optional>

#include "base/ring.hpp"
#include "problem/objective.hpp"
#include "problem/trace.hpp"

namespace nadir {

/// An answer to more digits than a double has.
struct PreciseAnswer {
  Big x, fx;
};

/// Follows the message of an answer. Its text is written as a `Verdict`'s is.
struct Remark {
  const char* text = nullptr;
  double figure = 0;

  [[nodiscard]] std::string worded(Goal goal) const {
    return Verdict(Status::stalled, text, {figure}).message({goal});
  }
};

inline constexpr Remark only_local_remark{
    "; it is only local, since f {falls} without bound elsewhere"};

struct Ending {
  Verdict verdict;
  double x;
  std::optional<Range> interval = {};
  std::optional<PointKind> point = {};  ///< Where reaching the verdict has settled it.
  std::optional<double> fx = {};        ///< Where the verifier knows it better than doubles do.
  Remark remark = {};
};

/// Counts iterations, enforces their limit, and passes each to the trace.
template <class N>
class RunOf {
 public:
  using Number = N;
  using Ends = RangeOf<N>;

  struct Iterate {
    N x;
    N interval_width;  ///< NaN without an interval.
    std::int64_t evaluations;
  };

  RunOf(Meter& run_meter, const OptionsOf<N>& run_options, Observer* observer)
      : meter(run_meter), options(run_options), f(meter, options), observer_(observer) {}

  /// Call before each step of a method.
  void check_iteration_budget(std::int64_t default_limit = 10'000) const {
    check_steps();
    const std::int64_t limit = options.budget.iterations.value_or(
        default_limit + most_steps_for_a_digit * options.digits.value_or(0));
    if (iterations() >= limit) stop_at_iteration_limit(limit);
  }
  /// Ends the run if it has taken the steps that were asked for.
  void check_steps() const {
    if (options.steps && steps_ >= *options.steps) stop_after_steps(steps_);
  }

  /// Adds a row; the first is row 0. `x` must have been evaluated.
  void record(const Step& step, const N& x, const std::optional<Ends>& interval = {}) {
    last_x_ = x;
    last_interval_ = interval.value_or(Ends{-infinity, infinity});
    if (keeps_iterates && step.shows_rate)
      iterates_.push({x, interval ? width(*interval) : not_a_number, total(meter.counts)});
    const bool is_start = step.is_opening || !has_started();
    starts_ += is_start ? 1 : 0;
    const bool is_step = step.shows_rate && !is_start;
    steps_ += is_step ? 1 : 0;
    ++rows_;
    if (observer_ != nullptr || options.until != nullptr)
      show(rows_ == 1 ? steps::start : step, x, is_step);
  }

  /// Evaluates `x` as one step of a search, and returns f there.
  N visit(Step step, const N& x, const std::optional<Ends>& interval = {}) {
    if (has_started() && !step.is_opening) check_iteration_budget();
    N value = f.value(x);
    record(step, x, interval);
    return value;
  }

  /// From now on a row waits for `show_probes`, or for the next row.
  void hold_rows() { holds_rows_ = true; }
  /// Adds to the waiting row two points that have been evaluated, and passes it on.
  void show_probes(const N& left, const N& right);
  /// Passes on the waiting row, if there is one.
  void flush_row();

  /// From now on f is evaluated in high precision, and what doubles gave is forgotten.
  void go_precise() {
    meter.go_precise();
    f.forget();
  }

  void leave_precise() {
    if (meter.is_precise()) f.forget();
    meter.use_own();
  }

  RunOf<double>& in_doubles() {
    if constexpr (std::same_as<N, double>) return *this;
    return *scout;
  }

  [[nodiscard]] bool has_started() const { return rows_ > 0; }
  [[nodiscard]] std::int64_t iterations() const { return rows_ - starts_; }
  /// The iterations of the method proper, without a search for a bracket.
  [[nodiscard]] std::int64_t steps() const { return steps_; }
  [[nodiscard]] const N& last_x() const { return last_x_; }
  [[nodiscard]] std::optional<Ends> last_interval() const {
    return is_bounded(last_interval_) ? std::optional(last_interval_) : std::nullopt;
  }
  [[nodiscard]] const Ring<Iterate, 128>& iterates() const { return iterates_; }

  /// `--from`; or the middle of a bounded domain; or 0, or a point near the domain's one end.
  [[nodiscard]] N start() const;
  /// A first step away from `x`, in keeping with its size and the domain's.
  [[nodiscard]] N first_step(const N& x) const;
  /// The size of x for which a distance counts as large or small, even where x is 0.
  [[nodiscard]] N scale_at(const N& x) const;

  /// The difference below which values of this size cannot be told apart.
  [[nodiscard]] N noise_in(const N& value) const { return max(least_noise(value), seen_noise); }

  Meter& meter;
  const OptionsOf<N>& options;
  ObjectiveOf<N> f;
  N seen_noise = 0;
  bool runs_auto = false;  ///< `auto` moves to a solution that the verifier finds beside its own.
  bool keeps_iterates = true;    ///< For the rate.
  bool rates_intervals = false;  ///< Its progress shows in its intervals, not in its steps.

  /// In high precision: the same problem in doubles, for finding a bracket and explaining a
  /// failure.
  RunOf<double>* scout = nullptr;
  /// In high precision: what the verifier has accepted.
  std::optional<PreciseAnswer> answer;

 private:
  /// Enough for a linear method that gains a tenth at each step.
  static constexpr std::int64_t most_steps_for_a_digit = 25;

  void show(Step step, const N& x, bool is_step);
  void check_rule() const;

  Observer* observer_;
  std::int64_t rows_ = 0, starts_ = 0, steps_ = 0;
  N last_x_ = not_a_number;
  Ends last_interval_ = {-infinity, infinity};
  Ring<Iterate, 128> iterates_;

  /// Only a run with an observer or a stopping rule needs this.
  struct Trace {
    ScalarRowOf<N> row;
    bool is_waiting, is_step;
    ProgressMeter<N> progress;
  };
  std::unique_ptr<Trace> trace_;
  bool holds_rows_ = false;
};

using Run = RunOf<double>;
using PreciseRun = RunOf<Big>;

/// The middle of `r` by magnitude, if its ends differ in size by much more than `ratio`; else the
/// plain middle. A range that holds zero is split there.
double split_point(Range r, double ratio = 16);

}  // namespace nadir
