#pragma once

#include <optional>

#include "base/ring.hpp"
#include "problem/differences.hpp"
#include "problem/meter.hpp"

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

  double value(double x) {
    if (const Sample* known = recall(x)) return known->f;

    const double f = meter_.value(x);
    seen_ |= mark_of(x);
    history_.push({x, f, not_a_number, not_a_number, 0});
    if (history_.size() == History::capacity) best_ = best();
    return f;
  }
  double slope(double x) { return differentiate(x, 1).df; }
  double curvature(double x) { return differentiate(x, 2).d2f; }
  /// The value, with an undefined point counted as infinitely high.
  double height(double x) {
    const double f = value(x);
    return std::isnan(f) ? infinity : f;
  }

  void forget() {
    history_.clear();
    best_.x = best_.f = not_a_number;
  }

  [[nodiscard]] const Sample* recall(double x) const {
    if ((seen_ & mark_of(x)) == 0) return nullptr;
    for (const Sample& known : history_) {
      if (known.x == x) return &known;
    }
    return nullptr;
  }
  [[nodiscard]] const History& history() const { return history_; }
  /// The lowest sample, or for a root the smallest. Its x is NaN before the first.
  [[nodiscard, gnu::noinline]] Sample best() const;

 private:
  static std::uint64_t mark_of(double x) {
    return std::uint64_t{1} << (std::bit_cast<std::uint64_t>(x + 0.0) * 0x9E3779B97F4A7C15U >> 58U);
  }

  [[gnu::noinline]] Sample differentiate(double x, int order);

  Meter& meter_;
  const SolveOptions& options_;
  History history_;
  OwnScale scale_;
  std::uint64_t seen_ = 0;  ///< A bit for each x, by which most new points are known at once.
  /// Stands in for the samples that the history has dropped.
  Sample best_{not_a_number, not_a_number, not_a_number, not_a_number, 0};
};

/// The rounding error to expect in a value of this size, at the least.
inline double least_noise(double f) { return 2 * eps * std::abs(f) + smallest_normal; }

}  // namespace nadir
