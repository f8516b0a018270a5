#pragma once

#include "problem/meter.hpp"

namespace nadir {

/// Keeps a search from stepping over a pole of a formula. Before a pole at which f rises there is a
/// minimum, and beyond it another problem: lgamma(a) from 1 is not asked about a < 0.
///
/// Intervals cannot tell a pole from a hole, as sin(x)/x has. So a step stops short of either, and
/// a search that has come close and still wants to pass may do so.
class PoleGuard {
 public:
  /// It allows every step unless `is_wanted`, or if f cannot be enclosed cheaply.
  PoleGuard(Meter& meter, bool is_wanted);

  /// The share of a step that may be taken.
  double allowed_share(std::span<const double> from, std::span<const double> to);
  /// Where a step in one variable must end.
  double allowed_end(double from, double to);

  /// True if the next step may pass.
  [[nodiscard]] bool has_come_close() const { return approaches_ >= most_approaches; }
  /// Call when a search did not need all that it was allowed.
  void turn_back() { approaches_ = 0; }

 private:
  /// Each leaves a sixteenth of the distance, so these come within 2e-5 of it.
  static constexpr int most_approaches = 4;

  bool is_surely_clear(Range step);

  Meter& meter_;
  bool is_active_, wide_test_failed_ = false;
  Range clear_{not_a_number, not_a_number};
  int approaches_ = 0;
};

}  // namespace nadir
