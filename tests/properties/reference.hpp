#pragma once

#include <optional>
#include <span>
#include <vector>

#include "formula/tape/tape.hpp"
#include "number/big.hpp"

namespace nadir::testing {

/// False for an operation that has no intervals for any argument, and so needs no reference.
bool has_intervals(const Operation& op);
bool has_intervals(const Tape& tape);

/// A formula in plain MPFR: a second reading of the tape that shares no rule with the intervals.
class Reference {
 public:
  /// A part whose binary exponent is `widest_exponent` or more in size is out of reach.
  Reference(const Tape& tape, int bits, mpfr_exp_t widest_exponent);

  /// Each interval is a single number. Nothing if the formula is undefined or out of reach there.
  /// Throws for an operation that it does not know.
  std::optional<Interval> at(std::span<const Interval> x);
  std::optional<Interval> at(const Interval& x) { return at({&x, 1}); }
  /// True if the last call could not tell whether the formula has a value.
  [[nodiscard]] bool was_out_of_reach() const { return out_of_reach_; }
  /// The largest size of an argument of floor or the like in the last call.
  [[nodiscard]] double highest_stair() const { return highest_stair_; }

 private:
  void run(const std::vector<Node>& nodes);
  Big reduce(const Node& node);

  const Tape& tape_;
  int bits_;
  mpfr_exp_t widest_exponent_;
  std::vector<Big> slots_;
  bool out_of_reach_ = false;
  double highest_stair_ = 0;
};

}  // namespace nadir::testing
