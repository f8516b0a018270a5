#pragma once

#include <optional>

#include "solve/roots/equation.hpp"

namespace nadir {

/// A change of sign between two points, which every probe narrows.
class Bracket {
 public:
  Bracket(Equation of, Point a, Point b)
      : equation(of), lo_(a.x < b.x ? a : b), hi_(a.x < b.x ? b : a), first_{lo_.x, hi_.x} {
    trail.push(a);
    trail.push(b);
    last_ = best();
  }

  [[nodiscard]] Point lo() const { return lo_; }
  [[nodiscard]] Point hi() const { return hi_; }
  [[nodiscard]] Point best() const { return std::abs(lo_.y) <= std::abs(hi_.y) ? lo_ : hi_; }
  [[nodiscard]] Point worst() const { return std::abs(lo_.y) <= std::abs(hi_.y) ? hi_ : lo_; }
  [[nodiscard]] Point last() const { return last_; }
  [[nodiscard]] Range range() const { return {lo_.x, hi_.x}; }
  [[nodiscard]] Range first_range() const { return first_; }
  [[nodiscard]] double middle() const { return halfway(lo_.x, hi_.x); }
  /// The width at which the search ends, if the root is at `x`.
  [[nodiscard]] double tolerance_at(double x) const {
    return std::max(equation.run.options.tolerance.at(x), spacing_at(x == 0 ? smallest_normal : x));
  }

  /// Evaluates at `x`, moved strictly inside if need be, and keeps the side with the sign change.
  Point probe(double x) {
    if (!strictly_inside(range(), x)) x = moved_inside(x);
    last_ = equation.at(x);
    trail.push(last_);
    if (last_.y < 0 || last_.y > 0) ((last_.y < 0) == (lo_.y < 0) ? lo_ : hi_) = last_;
    return last_;
  }

  /// True if the last probe was an exact zero, small enough, or undefined.
  [[nodiscard]] bool has_landed() const { return !(std::abs(last_.y) > equation.small_enough()); }
  [[nodiscard]] bool is_done() const {
    return has_landed() || equation.run.options.tolerance.is_met_by(range()) ||
           !holds_a_double(range());
  }

  void record(Step step) const { equation.run.record(step, last_.x, range()); }

  /// Halving takes a thousand steps to reach 0, so a bracket that has closed in on 0 tries it, and
  /// then the double beside it. Returns true if it made a probe.
  bool try_zero();

  Equation equation;
  Trail trail;

 private:
  [[nodiscard]] double moved_inside(double x) const;

  Point lo_, hi_, last_;
  Range first_;
};

/// Takes the steps of a method until the bracket is done. A method is made from the bracket, and
/// its `step` probes the bracket once or more.
template <class Method>
void narrow(Bracket& bracket) {
  Run& run = bracket.equation.run;
  if (!run.has_started()) bracket.record(steps::start);
  Method method(bracket);
  const double tiny = eps * 0.5 * farthest_from_zero(bracket.range());
  while (!bracket.is_done()) {
    run.check_iteration_budget();
    if (farthest_from_zero(bracket.range()) < tiny && bracket.try_zero()) {
      method = Method(bracket);
    } else {
      bracket.record(method.step(bracket));
    }
  }
}

using Narrowing = void (*)(Bracket&);

/// Finds a bracket from `--in` or `--from`, narrows it, and judges what it closed on.
Ending by_bracketing(Run& run, Narrowing narrowing);

}  // namespace nadir
