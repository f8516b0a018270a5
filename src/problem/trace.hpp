// The rows that a run shows as it goes. Values are those of the user's f, never of -f.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "base/real.hpp"

namespace nadir {

/// The kind of a step, by the name it has in the trace.
struct Step {
  const char* name;
  bool shows_rate = true;  ///< False for the steps that come before or after the method proper.

  bool operator==(const Step& other) const { return std::string_view(name) == other.name; }
};

namespace steps {
inline constexpr Step start{"start"};
inline constexpr Step bracket{"bracket", false};
inline constexpr Step search{"search", false};
inline constexpr Step check{"check", false};
inline constexpr Step precise{"precise", false};
inline constexpr Step bisection{"bisection"};
inline constexpr Step golden{"golden"};
inline constexpr Step secant{"secant"};
inline constexpr Step newton{"newton"};
inline constexpr Step parabolic{"parabolic"};
}  // namespace steps

struct ScalarRow {
  std::int64_t k;
  double x, fx;
  std::optional<double> df;
  std::optional<Range> interval;
  std::string_view step;
  Evaluations evaluations;
};

struct Conditions {
  bool sufficient_decrease = false;
  std::optional<bool> curvature;  ///< Unknown where the slope was not computed.
  std::optional<bool> strong_curvature;
};

struct LineRow {
  std::int64_t k;
  std::string_view stage;
  double step, phi;
  std::optional<double> slope;
  Conditions conditions;
  Evaluations evaluations;
};

struct DescentRow {
  std::int64_t k;
  std::span<const double> x;
  double fx, gradient_norm;
  std::optional<double> step;
  std::string_view kind;
  Evaluations evaluations;
};

struct ProofRow {
  std::int64_t boxes_done, boxes_left, found;
  double open_width;           ///< The total width of the boxes left.
  std::optional<Range> bound;  ///< On the optimal value.
};

struct Inspection;

class Observer {
 public:
  Observer() = default;
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;
  virtual ~Observer() = default;

  virtual void on(const ScalarRow& /*row*/) {}
  virtual void on(const LineRow& /*row*/) {}
  virtual void on(const DescentRow& /*row*/) {}
  virtual void on(const ProofRow& /*row*/) {}
  virtual void on(const Inspection& /*point*/) {}
  /// Called often during a proof, and no part of its trace.
  virtual void on_progress(const ProofRow& /*row*/) {}
};

inline Evaluations& operator+=(Evaluations& sum, const Evaluations& more) {
  sum = {sum.f + more.f, sum.df + more.df, sum.d2f + more.d2f, sum.checks + more.checks};
  return sum;
}

/// A value, a gradient and a Hessian each count as one.
inline std::int64_t total(const Evaluations& counts) { return counts.f + counts.df + counts.d2f; }

}  // namespace nadir
