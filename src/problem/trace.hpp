// The rows that a run shows as it goes. Values are those of the user's f, never of -f.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "number/generic.hpp"

namespace nadir {

/// The kind of a step, by the name it has in the trace.
struct Step {
  const char* name;
  bool shows_rate = true;   ///< False for the steps that come before or after the method proper.
  bool is_opening = false;  ///< It shows where the method starts, and is no step of it.

  bool operator==(const Step& other) const { return std::string_view(name) == other.name; }
};

constexpr Step opening(Step step) { return {step.name, step.shows_rate, true}; }

namespace steps {
inline constexpr Step start{"start", true, true};
inline constexpr Step bracket{"bracket", false};
inline constexpr Step search{"search", false};
inline constexpr Step check{"check", false};
inline constexpr Step precise{"precise", false};
inline constexpr Step proof{"proof", false};
inline constexpr Step bisection{"bisection"};
inline constexpr Step golden{"golden"};
inline constexpr Step secant{"secant"};
inline constexpr Step newton{"newton"};
inline constexpr Step parabolic{"parabolic"};
inline constexpr Step false_position{"false-position"};
inline constexpr Step fixed_point{"fixed-point"};
}  // namespace steps

/// How the iterates are closing in, as far as one row shows it.
template <class N>
struct ProgressOf {
  std::optional<N> change, error, ratio;
  std::optional<double> order;
  std::optional<N> relative_change = {}, f_change = {};
};

/// Follows e(k): the error if the solution is known, and otherwise the measure that it is given.
template <class N>
class ProgressMeter {
 public:
  /// `x_size` and `fx` are those of the new iterate.
  ProgressOf<N> next(std::optional<N> change, std::optional<N> error,
                     const std::optional<N>& otherwise, const N& x_size, const N& fx) {
    ProgressOf<N> now{std::move(change), std::move(error), {}, {}};
    if (now.change && x_size > 0) now.relative_change = *now.change / x_size;
    if (!is_nan(fx - fx_)) now.f_change = abs(fx - fx_);
    fx_ = fx;
    const N size = now.error.value_or(otherwise.value_or(not_a_number));
    const N ratio = size / size_;
    if (is_finite(ratio)) now.ratio = ratio;
    const double gain = log2_of(ratio);
    if (std::isfinite(gain / gain_) && std::isfinite(gain_)) now.order = gain / gain_ + 0.0;
    size_ = size;
    gain_ = gain;
    return now;
  }

 private:
  N size_ = not_a_number, fx_ = not_a_number;
  double gain_ = not_a_number;
};

template <class N>
struct ScalarRowOf {
  std::int64_t k;
  N x, fx;
  std::optional<N> df;
  std::optional<RangeOf<N>> interval;
  std::string_view step;
  Evaluations evaluations;
  std::optional<N> d2f = {};
  /// The two points inside the interval that the next step of a sectioning method compares.
  std::optional<std::array<PointOf<N>, 2>> probes = {};
  ProgressOf<N> progress = {};
};

using ScalarRow = ScalarRowOf<double>;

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
  std::span<const double> x;
  double fx;  ///< For a system the length of the residuals, and for a fit their sum of squares.
  double gradient_norm;  ///< Along the bounds and the constraints; NaN if it is not known.
  std::optional<double> step;
  std::string_view kind;
  std::optional<double> violation = {};  ///< The most by which a constraint is broken.
  /// Of a descent: a value for each variable, which is NaN if it is not known. The direction is
  /// that of the step to this row.
  std::span<const double> gradient = {}, direction = {};
  std::int64_t k = 0;
  Evaluations evaluations = {};
  ProgressOf<double> progress = {};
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
  virtual void on(const ScalarRowOf<Big>& /*row*/) {}
  virtual void on(const LineRow& /*row*/) {}
  virtual void on(const DescentRow& /*row*/) {}
  virtual void on(const ProofRow& /*row*/) {}
  virtual void on(const Inspection& /*point*/) {}
  /// Called often during a proof, and no part of its trace.
  virtual void on_progress(const ProofRow& /*row*/) {}
  /// Called often during any work, if it `shows_progress`.
  virtual void on_long_work(double /*seconds*/) {}
  [[nodiscard]] virtual bool shows_progress() const { return false; }
};

/// A condition on the rows of a trace.
class StoppingRule {
 public:
  StoppingRule() = default;
  StoppingRule(const StoppingRule&) = delete;
  StoppingRule& operator=(const StoppingRule&) = delete;
  virtual ~StoppingRule() = default;

  virtual bool holds(const ScalarRow& row) = 0;
  virtual bool holds(const ScalarRowOf<Big>& row) = 0;
  virtual bool holds(const DescentRow& row) = 0;
};

inline Evaluations& operator+=(Evaluations& sum, const Evaluations& more) {
  sum = {sum.f + more.f, sum.df + more.df, sum.d2f + more.d2f, sum.checks + more.checks};
  return sum;
}

/// A value, a gradient and a Hessian each count as one.
inline std::int64_t total(const Evaluations& counts) { return counts.f + counts.df + counts.d2f; }

}  // namespace nadir
