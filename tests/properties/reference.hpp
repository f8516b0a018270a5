#pragma once

#include <optional>

#include "formula/tape/tape.hpp"
#include "number/interval.hpp"

namespace nadir::testing {

/// A formula in plain MPFR: a second reading of the tape that shares no rule with the intervals.
class Reference {
 public:
  /// A part whose binary exponent is `widest_exponent` or more in size counts as having no value.
  Reference(const Tape& tape, mpfr_prec_t bits, mpfr_exp_t widest_exponent);
  Reference(const Reference&) = delete;
  Reference& operator=(const Reference&) = delete;
  ~Reference();

  /// Each interval is a single number. Nothing if any part of the formula has no finite value.
  std::optional<Interval> at(std::span<const Interval> x);
  std::optional<Interval> at(const Interval& x) { return at({&x, 1}); }

 private:
  int compute(const Node& node);

  const Tape& tape_;
  mpfr_exp_t widest_exponent_;
  std::vector<__mpfr_struct> slots_;
};

}  // namespace nadir::testing
