#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "number/generic.hpp"
#include "problem/bounds.hpp"
#include "result/verdict.hpp"

namespace nadir {

enum class Derivatives { exact, central, forward, none };
enum class Interpolation { cubic, quadratic, bisection };

/// With both parts zero, a method runs until its numbers can do no better.
template <class N>
struct ToleranceOf {
  N absolute = 0;
  N relative = 0;

  [[nodiscard]] N at(const N& x) const { return absolute + relative * abs(x); }
  [[nodiscard]] bool is_given() const { return absolute > 0 || relative > 0; }
  [[nodiscard]] bool is_met_by(const RangeOf<N>& r) const {
    return width(r) <= at(nearest_to_zero(r));
  }
};

using Tolerance = ToleranceOf<double>;

struct Budget {
  std::optional<std::int64_t> iterations;
  std::optional<std::int64_t> evaluations;  ///< Of f.
  std::optional<double> seconds;
};

/// How far the probes of dichotomous search stand from the midpoint.
struct ProbeOffset {
  double size = 0.005;
  bool is_fraction = true;  ///< Of the current interval.
  bool is_given = false;    ///< Fibonacci search has a default of its own.
};

struct Method;
class StoppingRule;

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

/// The options that are the same in any precision.
struct CommonOptions {
  Goal goal = Goal::minimum;
  double ftol = 0;
  double gtol = 0;
  Budget budget;
  std::optional<std::int64_t> steps;  ///< To take exactly, and claim nothing.
  StoppingRule* until = nullptr;      ///< Another way to end, with nothing claimed.
  std::optional<int> digits;          ///< Of the answer, where doubles are not enough.
  Derivatives derivatives = Derivatives::exact;
  ProbeOffset epsilon;
  std::optional<double> curvature;
  double momentum = 0.9;
  LineOptions line;
  Bounds bounds;                   ///< Of several variables. f is never evaluated outside them.
  std::vector<std::size_t> whole;  ///< The places of the variables that take whole numbers.
  std::size_t jobs = 1;            ///< How many values of a program one solve may ask for at once.
  bool proof_follows = false;  ///< If the search fails, a proof takes over, so it need not persist.
  /// For that proof: encloses the domain, with its ends as they were typed.
  std::function<Interval()> typed_domain;

  /// True if the user says where the steps end.
  [[nodiscard]] bool is_stepping() const { return steps || until != nullptr; }
  void stop_stepping() {
    steps.reset();
    until = nullptr;
  }
};

template <class N>
struct OptionsOf : CommonOptions {
  RangeOf<N> domain = {-infinity, infinity};  ///< f is never evaluated outside it.
  std::vector<N> from;
  ToleranceOf<N> tolerance;
  std::vector<N> solution;  ///< If known, rates come from true errors.
};

using SolveOptions = OptionsOf<double>;

}  // namespace nadir
