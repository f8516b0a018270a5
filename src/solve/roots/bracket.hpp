#pragma once

#include <array>
#include <optional>

#include "solve/roots/equation.hpp"

namespace nadir {

/// A change of sign between two points, which every probe narrows.
class Bracket {
 public:
  Bracket(Equation of, Point a, Point b)
      : equation(of), ends_{a.x < b.x ? a : b, a.x < b.x ? b : a} {
    last_ = best();
    const double far = farthest_from_zero(range());
    surely_open_ = equation.run.options.tolerance.at(far) + eps * far + smallest_normal;
  }

  [[nodiscard]] Point lo() const { return ends_[0]; }
  [[nodiscard]] Point hi() const { return ends_[1]; }
  [[nodiscard]] Point best() const { return ends_[best_end()]; }
  [[nodiscard]] Point worst() const { return ends_[1 - best_end()]; }
  /// At least the tolerance, anywhere in the bracket.
  [[nodiscard]] double coarsest_tolerance() const { return surely_open_; }
  [[nodiscard]] Point last() const { return last_; }
  [[nodiscard]] int probes() const { return probes_; }
  [[nodiscard]] Range range() const { return {lo().x, hi().x}; }
  [[nodiscard]] double middle() const { return halfway(lo().x, hi().x); }
  /// The width at which the search ends, if the root is at `x`.
  [[nodiscard]] double tolerance_at(double x) const {
    return std::max(equation.run.options.tolerance.at(x), least_step_at(x));
  }

  /// Evaluates at `x`, moved strictly inside if need be, and keeps the side with the sign change.
  Point probe(double x) {
    const Point point = equation.at(strictly_inside(range(), x) ? x : moved_inside(x));
    last_ = point;
    ++probes_;
    // Indexing spares the processor a branch that it cannot predict.
    if (std::abs(point.y) > 0) ends_[(point.y < 0) == (ends_[0].y < 0) ? 0 : 1] = point;
    return point;
  }

  /// True if the last probe was an exact zero, small enough, or undefined.
  [[nodiscard]] bool has_landed() const { return !(std::abs(last_.y) > equation.small_enough()); }
  [[nodiscard]] bool is_done() const {
    if (has_landed()) return true;
    if (width(range()) > surely_open_) return false;
    return equation.run.options.tolerance.is_met_by(range()) || !holds_a_double(range());
  }

  void record(const Step& step) const { equation.run.record(step, last_.x, range()); }

  /// Halving takes a thousand steps to reach 0, so a bracket that has closed in on 0 tries it, and
  /// then the double beside it. Returns true if it made a probe.
  [[gnu::noinline]] bool try_zero();

  /// What the verifier makes of the point that the bracket has closed on.
  [[nodiscard]] Ending propose() const;

  Equation equation;

 private:
  [[nodiscard]] std::size_t best_end() const {
    return std::abs(lo().y) <= std::abs(hi().y) ? 0 : 1;
  }
  [[nodiscard]] double moved_inside(double x) const;

  std::array<Point, 2> ends_;
  Point last_{};
  int probes_ = 0;
  /// A wider bracket cannot be done, which spares most steps the full test.
  double surely_open_ = 0;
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
    if (bracket.hi().x < tiny && bracket.lo().x > -tiny && bracket.try_zero()) {
      method = Method(bracket);
    } else {
      bracket.record(method.step(bracket));
    }
  }
}

using Narrowing = void (*)(Bracket&);

/// Finds a bracket from `--in` or `--from`, narrows it, and proposes what it closed on.
Ending by_bracketing(Run& run, Narrowing narrowing);

}  // namespace nadir
