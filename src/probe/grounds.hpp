// What is known of a candidate, before it is judged: what the probes saw, and what the checker
// proved.
#pragma once

#include "certify/certificate.hpp"
#include "linear/vector.hpp"
#include "result/answers.hpp"
#include "result/refusals.hpp"
#include "result/verdict.hpp"

namespace nadir {

struct Grounds {
  Reason reason;
  Verdict::Figures figures = {};
  std::optional<Certificate> certificate = {};
  /// A solution or a near miss lies this near, and high precision cannot tell which.
  std::optional<double> near_miss = {};
  std::optional<Completeness> completeness = {};
  bool is_on_bounds = false;

  [[nodiscard]] bool favour_it() const { return is_answer(reason.status); }
};

/// In one variable.
struct ScalarReport {
  Grounds grounds;
  double x;
  std::optional<Range> interval = {};
  std::optional<PointKind> point = {};
  std::optional<double> fx = {};  ///< Where it is known better than doubles give it.
};

/// In several variables. The members are those of `DescentEnding`.
struct FieldReport {
  Grounds grounds;
  PointKind point = PointKind::undetermined;
  std::optional<Vector> x = {};
  std::optional<Vector> next = {};
  bool is_second_look = false;
  bool is_final = false;
};

/// For a reason whose one figure is x.
inline ScalarReport report_at(const Reason& reason, double x) { return {{reason, {x}}, x}; }

/// For a search that has gone out as far as `x`, on the side -1 or 1.
inline ScalarReport report_far_out(const Reason& reason, double x, int side) {
  return {{reason, {side * infinity}}, x};
}

/// For a maximum or an inflection, where a minimum was sought.
inline ScalarReport report_other_turn(double x, PointKind kind) {
  return {{kind == PointKind::maximum ? Refusal::peak : Refusal::inflection}, x, {}, kind};
}

/// For a solution that rounding error or noise places only within `distance` of x.
inline Grounds blurred(Goal goal, double x, double distance) {
  const double digits = std::floor(std::log10(std::abs(x) / distance));
  return {goal == Goal::root ? Answer::blurred_root
          : digits >= 2      ? Answer::blurred_minimum
                             : Answer::very_blurred_minimum,
          {distance, digits}};
}

}  // namespace nadir
