// One line search: what every method is given, and what it gives back.
#pragma once

#include <string_view>
#include <vector>

#include "problem/field.hpp"
#include "problem/trace.hpp"
#include "solve/minima/parabola.hpp"
#include "verify/judge.hpp"

namespace nadir {

/// phi at a step: `x` is the step. `f` is infinite where phi or its slope has no finite value, so
/// that such a trial counts as too long. The slope is NaN if it was not computed.
using Trial = Tangent;

struct LineEnding {
  Verdict verdict;
  Trial trial;
};

/// What differs from one search of a descent to the next.
struct LineStart {
  double step;
  double mu2;
  std::int64_t iteration = 0;
  /// Where values differ by less than this, a search may go by slopes alone.
  double noise = 0;
  std::int64_t most_trials = 2000;
};

/// phi(t) = f(x + t d), with its conditions, its trace and its best step so far.
class Line {
 public:
  Line(Field& line_field, const Position& position, const Vector& along,
       const LineOptions& line_options, LineStart line_start, Observer* observer);

  /// phi and its slope at `step`, or at the cap if that is less.
  Trial trial(double step, std::string_view stage);
  Trial value_only(double step, std::string_view stage);
  Trial with_slope(Trial known);
  /// Beyond a bound, the line bends to follow it.
  [[nodiscard]] Vector point(double step) const {
    return field.bounds().project(from.x, step, direction);
  }
  /// The point with its gradient, which is not computed again if the trial had it.
  Position position(Trial known);

  [[nodiscard]] bool decreases(Trial t) const {
    return t.f <= origin.f + options.mu1 * t.x * origin.slope;
  }
  [[nodiscard]] bool flattens(Trial t) const { return t.slope >= start.mu2 * origin.slope; }
  [[nodiscard]] bool flattens_strongly(Trial t) const {
    return std::abs(t.slope) <= start.mu2 * std::abs(origin.slope);
  }
  [[nodiscard]] Conditions conditions(Trial t) const;

  /// Why a search that wants a longer step than `t` cannot have one, if it cannot.
  [[nodiscard]] std::optional<LineEnding> cannot_grow(Trial t) const;
  /// True if no point between the two steps differs from both.
  [[nodiscard]] bool has_collapsed(double a, double b) const;
  /// True if the fall that the slope promises up to `step` is too small for values to show.
  [[nodiscard]] bool is_lost_in_rounding(double step) const {
    return origin.f + step * origin.slope == origin.f || has_collapsed(0, step);
  }
  [[nodiscard]] LineEnding collapsed() const;

  [[nodiscard]] Trial best() const { return best_; }
  [[nodiscard]] std::int64_t trials() const { return trials_; }
  [[nodiscard]] double first_step() const { return std::min(start.step, options.max_step); }
  /// The step that moves some variable by about its own size.
  [[nodiscard]] double natural_step() const { return natural_step_; }

  Field& field;
  const Position& from;
  const Vector& direction;
  const LineOptions& options;
  const LineStart start;
  const Trial origin;

 private:
  Trial evaluate(double step, std::string_view stage, bool needs_slope);
  void show(std::string_view stage, Trial t, double value) const;

  Observer* observer_;
  Trial best_;
  double natural_step_ = infinity;
  std::int64_t trials_ = 0;
  bool met_minus_infinity_ = false;
  Position latest_, lowest_;  ///< Gradients that a descent is likely to ask for.
};

/// Runs the search as far as the first bound. `options` are the line's own.
LineEnding search_within_bounds(const Method& search, Line& line, LineOptions& options);

inline LineEnding strong_wolfe_holds(Trial t) { return {judge({Answer::strong_wolfe}), t}; }

inline LineEnding wolfe_holds(Trial t) { return {judge({Answer::wolfe}), t}; }

}  // namespace nadir
