#pragma once

#include <optional>

#include "base/ring.hpp"
#include "solve/meter.hpp"

namespace nadir {

struct Sample {
  double x, f, df, d2f;
  int order;  ///< The highest derivative that has been asked for, and so counted.
};

/// A function of one variable as its solver sees it: with derivatives of whichever kind was asked
/// for, and a memory, so that a recent point is never paid for twice.
class Objective {
 public:
  using History = Ring<Sample, 256>;

  Objective(Meter& meter, const SolveOptions& options) : meter_(meter), options_(options) {}

  double value(double x) { return sample(x).f; }
  double slope(double x) { return differentiate(x, 1).df; }
  double curvature(double x) { return differentiate(x, 2).d2f; }
  /// The value, with an undefined point counted as infinitely high.
  double height(double x) {
    const double f = value(x);
    return std::isnan(f) ? infinity : f;
  }

  /// See `Function::precise`. Nothing for a black box.
  std::optional<double> precise(double x, int order);
  /// Free if the formula cannot break; otherwise one evaluation, over an interval.
  bool is_proved_continuous(Range range);
  /// A bound on the rounding error in f, for one evaluation; 0 for a black box.
  double rounding_error(double x);

  [[nodiscard]] const Sample* recall(double x) const {
    for (const Sample& known : history_) {
      if (known.x == x) return &known;
    }
    return nullptr;
  }
  [[nodiscard]] const History& history() const { return history_; }
  /// The lowest sample, or for a root the smallest. Its x is NaN before the first.
  [[nodiscard]] const Sample& best() const { return best_; }

 private:
  Sample& sample(double x) {
    if (const Sample* known = recall(x)) return const_cast<Sample&>(*known);
    return remember({x, meter_.value({&x, 1}), not_a_number, not_a_number, 0});
  }

  Sample& remember(const Sample& sample) {
    const bool better =
        options_.goal == Goal::root ? std::abs(sample.f) < std::abs(best_.f) : sample.f < best_.f;
    if (better || std::isnan(best_.f)) best_ = sample;
    return history_.push(sample);
  }

  Sample differentiate(double x, int order);

  Meter& meter_;
  const SolveOptions& options_;
  History history_;
  Sample best_{not_a_number, not_a_number, not_a_number, not_a_number, 0};
};

/// The rounding error to expect in a value of this size, at the least.
inline double least_noise(double f) { return 2 * eps * std::abs(f) + smallest_normal; }

}  // namespace nadir
