#pragma once

#include <map>
#include <vector>

#include "interval/enclosure.hpp"

namespace nadir {

/// Runs a tape over intervals, at the working precision.
class Encloser {
 public:
  /// The tape must outlive the encloser.
  Encloser(const Tape& tape, std::vector<Interval> parameters);

  /// Makes the formula a function of t, at the points origin + t * direction. Without this call it
  /// is a function of its one variable.
  void restrict_to_line(std::vector<double> origin, std::vector<double> direction);
  void negate() { negated_ = !negated_; }

  /// The series up to `order`, over `x`.
  Enclosure over(const Interval& x, std::size_t order);

  /// As `over`, but bounds the value where 0/0 or 0*log(0) occurs exactly at `point`, as in
  /// sin(x)/x and x*log(x).
  Enclosure over_hole(const Interval& x, double point);

  [[nodiscard]] std::size_t size() const { return tape_.varying.size(); }

 private:
  using Slots = std::vector<Enclosure>;

  Slots& prepare(const Interval& x, std::size_t order);
  [[nodiscard]] Enclosure result(const Slots& slots) const;
  void bound_hole(const Node& node, Slots& slots, const Slots& at_point) const;

  const Tape& tape_;
  std::vector<Interval> parameters_;
  std::vector<double> origin_, direction_;
  bool negated_ = false;
  std::map<int, Slots> slots_by_precision_;  ///< Constants are enclosed once for each.
};

/// The value of a formula that has no variables.
Interval enclose_constant(const Tape& tape, std::vector<Interval> parameters);

}  // namespace nadir
