#pragma once

#include "formula/tape/holes.hpp"
#include "formula/tape/tails.hpp"
#include "problem/enclosures.hpp"

namespace nadir {

/// The formula as a proof sees it: enclosures, counted.
class Examiner {
 public:
  /// It sees the formula times `sign`.
  Examiner(Enclosers formula, double sign);
  Examiner(const Examiner&) = delete;
  Examiner& operator=(const Examiner&) = delete;
  ~Examiner() = default;

  /// For the verifier's tests.
  [[nodiscard]] Enclosures view() { return {formula_, 1, counts.f}; }

  Enclosure over(const Interval& x, std::size_t order) {
    ++counts.f;
    counts.df += order >= 1 ? 1 : 0;
    counts.d2f += order >= 2 ? 1 : 0;
    const auto terms = static_cast<double>(order + 4);
    work_ += 40 + cost_ * (terms * terms / 4) * (1 + WorkingPrecision::bits() / 200.0);
    return f_.over(x, order);
  }

  /// Narrows `box`, the enclosure over `x`, with the series at a point of `x`, which it returns.
  Enclosure tighten_at(Enclosure& box, const Interval& x, const Interval& centre);

  /// As tight as `over` can be made, by a centred form or by bounding a hole.
  Enclosure closely_over(const Interval& x, std::size_t order);

  /// Tries for a hole at the simplest double of `x`.
  std::optional<Patched> over_hole(const Interval& x);

  /// The sign of the `level`th derivative at a point; 0 if it is zero, unknown or undefined.
  int sign_at(const Interval& x, std::size_t level);

  /// For a half-line far enough from 0.
  std::optional<TailBounds> over_tail(const Interval& x);

  /// A measure of the time spent that is the same on every run.
  [[nodiscard]] double work() const { return work_; }

  Evaluations counts;

 private:
  Enclosers formula_;
  Encloser& f_;
  double cost_, work_ = 0;
};

}  // namespace nadir
