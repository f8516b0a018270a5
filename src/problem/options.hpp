#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/real.hpp"

namespace nadir {

enum class Goal { root, minimum, maximum };
enum class Derivatives { exact, central, forward, none };
enum class Interpolation { cubic, quadratic, bisection };

/// Solvers only minimise: they see f times this.
constexpr double orientation(Goal goal) { return goal == Goal::maximum ? -1 : 1; }

/// With both parts zero, a method runs until doubles can do no better.
struct Tolerance {
  double absolute = 0;
  double relative = 0;

  [[nodiscard]] double at(double x) const { return absolute + relative * std::abs(x); }
  [[nodiscard]] bool is_given() const { return absolute > 0 || relative > 0; }
  [[nodiscard]] bool is_met_by(Range r) const { return width(r) <= at(nearest_to_zero(r)); }
};

struct Budget {
  std::optional<std::int64_t> iterations;
  std::optional<std::int64_t> evaluations;  ///< Of f.
  std::optional<double> seconds;
};

/// How far the probes of dichotomous search stand from the midpoint.
struct ProbeOffset {
  double size = 0.005;
  bool is_fraction = true;  ///< Of the current interval.
};

struct Method;

struct LineOptions {
  const Method* search = nullptr;        ///< In a descent; null for `auto`.
  const Method* exact_method = nullptr;  ///< Null for `auto`.
  std::vector<double> direction;         ///< Empty for minus the gradient.
  std::optional<double> step;
  double max_step = infinity;
  double mu1 = 1e-4;
  std::optional<double> mu2;
  double rho = 0.5;
  Interpolation interpolation = Interpolation::cubic;
  bool normalize = false;
};

struct SolveOptions {
  Goal goal = Goal::minimum;
  Range domain = whole_line;  ///< f is never evaluated outside it.
  std::vector<double> from;
  Tolerance tolerance;
  double ftol = 0;
  double gtol = 0;
  Budget budget;
  Derivatives derivatives = Derivatives::exact;
  ProbeOffset epsilon;
  double curvature = 1;
  std::vector<double> solution;  ///< If known, rates come from true errors.
  LineOptions line;
  bool proof_follows = false;  ///< If the search fails, a proof takes over, so it need not persist.
};

}  // namespace nadir
