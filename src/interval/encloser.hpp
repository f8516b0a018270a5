#pragma once

#include <map>
#include <optional>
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

  struct Patched {
    Enclosure box, point;
  };
  /// For a formula that is undefined at `point` because 0/0 or 0*log(0) occurs exactly there, as in
  /// sin(x)/x and x*log(x): the function with that hole filled in, over `x` and at the point.
  /// Terms up to the second hold where the result says that it is smooth.
  std::optional<Patched> over_hole(const Interval& x, double point);

  /// The value that doubles give, where a literal and a point can be equal as they were typed.
  [[nodiscard]] double in_doubles(double x) const;

  /// The time of one evaluation, roughly, in units of one product of series.
  [[nodiscard]] double cost() const { return cost_; }

 private:
  using Slots = std::vector<Enclosure>;

  Slots& prepare(const Interval& x, std::size_t order);
  [[nodiscard]] Enclosure result(const Slots& slots) const;
  void bound_logarithm(const Node& node, Slots& slots, const Slots& at_point) const;

  const Tape& tape_;
  std::vector<Interval> parameters_;
  std::vector<double> origin_, direction_;
  bool negated_ = false;
  double cost_ = 1;
  std::map<int, Slots> slots_by_precision_;  ///< Constants are enclosed once for each.
};

/// The value of a formula that has no variables.
Interval enclose_constant(const Tape& tape, std::vector<Interval> parameters);

}  // namespace nadir
