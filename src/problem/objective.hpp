#pragma once

#include <optional>

#include "base/ring.hpp"
#include "problem/differences.hpp"
#include "problem/meter.hpp"

namespace nadir {

template <class N>
struct SampleOf {
  N x, f, df, d2f;
  int order;  ///< The highest derivative that has been asked for, and so counted.
};

using Sample = SampleOf<double>;

/// A function of one variable as its solver sees it: with derivatives of whichever kind was asked
/// for, and a memory, so that a recent point is never paid for twice.
template <class N>
class ObjectiveOf {
 public:
  using History = Ring<SampleOf<N>, 256>;

  ObjectiveOf(Meter& meter, const OptionsOf<N>& options) : meter_(meter), options_(options) {}

  N value(const N& x) {
    if (const SampleOf<N>* known = recall(x)) return known->f;
    N f = meter_.value(x);
    seen_ |= mark_of(as_double(x));
    history_.push({x, f, not_a_number, not_a_number, 0});
    if (history_.size() == History::capacity) best_ = best();
    return f;
  }
  N slope(const N& x) { return differentiate(x, 1).df; }
  N curvature(const N& x) { return differentiate(x, 2).d2f; }
  /// The value, with an undefined point counted as infinitely high.
  N height(const N& x) {
    const N f = value(x);
    return is_nan(f) ? N(infinity) : f;
  }
  /// g(x), for an equation typed as x = g(x). It comes with the value, and is not counted again.
  N image(const N& x);

  /// The lowest point is kept. The smallest is not, since underflow makes false zeros.
  void forget() {
    best_ = best();
    history_.clear();
    if (options_.goal == Goal::root) best_.x = best_.f = not_a_number;
  }

  [[nodiscard]] const SampleOf<N>* recall(const N& x) const {
    if ((seen_ & mark_of(as_double(x))) == 0) return nullptr;
    for (const SampleOf<N>& known : history_) {
      if (known.x == x) return &known;
    }
    return nullptr;
  }
  [[nodiscard]] const History& history() const { return history_; }
  /// The lowest sample, or for a root the smallest. Its x is NaN before the first.
  [[nodiscard, gnu::noinline]] SampleOf<N> best() const;

 private:
  static std::uint64_t mark_of(double x) {
    return std::uint64_t{1} << (std::bit_cast<std::uint64_t>(x + 0.0) * 0x9E3779B97F4A7C15U >> 58U);
  }

  [[gnu::noinline]] const SampleOf<N>& differentiate(const N& x, int order);
  void fill_derivatives(SampleOf<N>& known, int order);

  Meter& meter_;
  const OptionsOf<N>& options_;
  History history_;
  OwnScale scale_;
  std::uint64_t seen_ = 0;  ///< A bit for each x, by which most new points are known at once.
  /// Stands in for the samples that the history has dropped.
  SampleOf<N> best_{not_a_number, not_a_number, not_a_number, not_a_number, 0};
};

using Objective = ObjectiveOf<double>;

/// The rounding error to expect in a value of this size, at the least.
template <class N>
N least_noise(const N& f) {
  return 2 * epsilon<N>() * abs(f) + tiniest<N>();
}

}  // namespace nadir
