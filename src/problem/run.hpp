// One solve in one variable: what every method is given, and what it gives back.
#pragma once

#include <optional>

#include "base/ring.hpp"
#include "problem/objective.hpp"
#include "problem/trace.hpp"

namespace nadir {

struct Point {
  double x, y;
};

struct Ending {
  Verdict verdict;
  double x;
  std::optional<Range> interval = {};
  std::optional<PointKind> point = {};  ///< Where reaching the verdict has settled it.
  std::optional<double> fx = {};        ///< Where the verifier knows it better than doubles do.
  std::optional<double> abyss =
      {};  ///< Where the search saw f fall without bound, before it found x.
};

/// Counts iterations, enforces their limit, and passes each to the trace.
class Run {
 public:
  struct Iterate {
    double x;
    double interval_width;  ///< NaN without an interval.
  };

  Run(Meter& run_meter, const SolveOptions& run_options, Observer* observer)
      : meter(run_meter), options(run_options), f(meter, options), observer_(observer) {}

  /// Call before each step of a method.
  void check_iteration_budget(std::int64_t default_limit = 10'000) const {
    const std::int64_t limit = options.budget.iterations.value_or(default_limit);
    if (iterations() >= limit) stop_at_iteration_limit(limit);
  }

  /// Adds a row; the first is row 0. `x` must have been evaluated.
  void record(const Step& step, double x, std::optional<Range> interval = {}) {
    last_interval_ = interval.value_or(whole_line);
    if (keeps_iterates && step.shows_rate)
      iterates_.push({x, interval ? width(*interval) : not_a_number});
    if (observer_ != nullptr) show(rows_ == 0 ? steps::start : step, x);
    ++rows_;
  }

  /// Evaluates `x` as one step of a search, and returns f there.
  double visit(Step step, double x, std::optional<Range> interval = {}) {
    if (has_started()) check_iteration_budget();
    const double value = f.value(x);
    record(step, x, interval);
    return value;
  }

  /// From now on f is evaluated in high precision, and what doubles gave is forgotten.
  void go_precise() {
    meter.go_precise();
    f.forget();
  }

  [[nodiscard]] bool has_started() const { return rows_ > 0; }
  [[nodiscard]] std::int64_t iterations() const { return std::max<std::int64_t>(rows_ - 1, 0); }
  [[nodiscard]] std::optional<Range> last_interval() const {
    return is_bounded(last_interval_) ? std::optional(last_interval_) : std::nullopt;
  }
  [[nodiscard]] const Ring<Iterate, 128>& iterates() const { return iterates_; }

  /// `--from`; or the middle of a bounded domain; or 0, or a point near the domain's one end.
  [[nodiscard]] double start() const;
  /// A first step away from `x`, in keeping with its size and the domain's.
  [[nodiscard]] double first_step(double x) const;
  /// The size of x for which a distance counts as large or small, even where x is 0.
  [[nodiscard]] double scale_at(double x) const;

  /// The difference below which values of this size cannot be told apart.
  [[nodiscard]] double noise_in(double value) const {
    return std::max(least_noise(value), seen_noise);
  }

  Meter& meter;
  const SolveOptions& options;
  Objective f;
  double seen_noise = 0;
  bool takes_hints = false;  ///< `auto` moves to a solution that the verifier finds beside its own.
  bool keeps_iterates = true;  ///< For the rate.

 private:
  void show(Step step, double x);

  Observer* observer_;
  std::int64_t rows_ = 0;
  Range last_interval_ = whole_line;
  Ring<Iterate, 128> iterates_;
};

/// The middle of `r` by magnitude, if its ends differ in size by much more than `ratio`; else the
/// plain middle. A range that holds zero is split there.
double split_point(Range r, double ratio = 16);

}  // namespace nadir
