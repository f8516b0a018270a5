// What the checks of a formula in several variables share.
#pragma once

#include "probe/survey.hpp"
#include "probe/trend.hpp"
#include "verify/descent.hpp"
#include "verify/quadratic.hpp"

namespace nadir {

/// A second descent to a kink starts this share of the scale away.
inline constexpr double second_look = 1e-2;

inline constexpr Verdict stalled_verdict{
    Status::stalled,
    "no step makes progress, though f still {falls}: it may have a kink, a pole or an edge here, "
    "or be badly scaled; try another method or start"};

/// True if f dives to a pole close to `x`, along a line.
bool dives_along(const Enclosures& f, const Vector& x, const Vector& direction,
                 const Vector& scales);
Trend::Kind trend_along(const Enclosures& f, const Vector& x, const Vector& direction);

/// A candidate and the formula around it.
class Site {
 public:
  Site(Field& field, const SolveOptions& options, const DescentCandidate& candidate);

 protected:
  [[nodiscard]] bool is_within(const Box& box, const Vector& allowed) const;
  [[nodiscard]] bool is_within_tolerance(const Box& box) const;
  [[nodiscard]] bool is_near_to(const Vector& y, double share) const;
  /// The rounding error of f in doubles, at x.
  [[nodiscard]] double noise() const;
  [[nodiscard]] bool is_as_low_in_doubles(const Vector& y) const;

  /// The point to report, given the true minimum; nothing if the method has stopped short of it.
  [[nodiscard]] std::optional<Vector> answer_for(const Vector& solution, const Box& box) const;
  /// The refusal for a point beside which the probes have found a lower one.
  [[nodiscard]] DescentEnding with_lower(const Quadratic& at, const Survey& found) const;
  static DescentEnding stalled() { return {stalled_verdict, PointKind::not_stationary}; }

  Field& field_;
  Enclosures f_;
  const DescentCandidate& candidate_;
  const Vector& x_;
  Vector scales_;
  bool by_gtol_, may_stop_short_;
};

}  // namespace nadir
