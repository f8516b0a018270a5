// Judges a printed result against the formula in plain MPFR, with none of the verifier's code.
#pragma once

#include "properties/reference.hpp"
#include "support/support.hpp"

namespace nadir::testing {

class Oracle {
 public:
  /// The `--precision` of every result that has one.
  static constexpr int precise_digits = 30;

  Oracle(Goal goal, const std::string& formula, Range domain);

  /// What is wrong with a result that is `ok`: its x, its interval or its error bound. Empty if
  /// nothing is.
  std::string fault_in(const Json& result);
  /// A solution that a scan of `range` finds.
  std::optional<double> scan(Range range);
  /// True if MPFR could not give some value that was asked for, so that a fault may be none.
  [[nodiscard]] bool was_out_of_reach() const { return was_out_of_reach_; }

 private:
  /// The function to be made 0 or least; nothing where it is undefined or outside the domain.
  std::optional<Interval> f(std::span<const Interval> x);
  Interval height(const Interval& x);
  /// The lowest point that a shrinking pattern finds.
  Interval zoom(Interval x, Interval step, const Interval& within);
  bool holds_a_solution(Range range);
  bool holds_a_solution_in(const Interval& box);
  bool holds_its_digits(const std::string& digits);
  std::string fault_at_a_jump(double x, double bound);
  bool crosses_zero(const Interval& range);
  bool holds_a_root(const Interval& range);
  bool holds_a_minimum(const Interval& range);
  std::string fault_in_several(const Vector& x, std::optional<double> bound);

  Goal goal_;
  Formula formula_;
  Range domain_;
  double hint_ = 0;  ///< Where to start looking, should f be defined at that point alone.
  std::optional<Reference> reference_;
  bool was_out_of_reach_ = false;
};

}  // namespace nadir::testing
