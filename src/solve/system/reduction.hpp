// The driver of the methods that make residuals small: those for systems and for fits.
#pragma once

#include <functional>

#include "problem/residuals.hpp"
#include "solve/methods.hpp"
#include "solve/several.hpp"
#include "verify/descent.hpp"

namespace nadir {

using Iterate = ResidualField::Point;

struct Stride {
  Iterate to;
  std::optional<double> step;  ///< Along the method's direction.
  std::string_view kind;
};

/// What sets one method apart. It gives nothing if it can make no step.
using StrideRule = std::function<std::optional<Stride>(ResidualField&, const Iterate&)>;

/// Newton's step, which with more residuals than unknowns is that of Gauss and Newton. It is taken
/// whole unless the options name a line search.
StrideRule newton_strides();
/// A step is good if the Newton step after it, by the same Jacobian, is shorter. That test does not
/// depend on how the equations are scaled (Deuflhard, Newton Methods for Nonlinear Problems, 2004,
/// section 3.3).
StrideRule damped_newton_strides();
/// With `balances`, each residual is measured against its own slopes at the first point.
StrideRule marquardt_strides(bool balances);

/// Solves J d = -values in the least squares, in units in which J's columns are alike.
class NewtonSolver {
 public:
  NewtonSolver(Matrix jacobian, bool balances_rows);
  [[nodiscard]] Vector step(const Vector& values) const;
  [[nodiscard]] bool is_singular() const { return factors_.rank() < columns_.size(); }

 private:
  Vector rows_, columns_;
  LeastSquares factors_;
};

class ResidualRun {
 public:
  using Verifier = std::function<DescentEnding(ResidualRun&)>;
  /// What the trace shows of the residuals.
  enum class Shown { length, sum_of_squares };

  ResidualRun(Residuals& function, const SolveOptions& run_options, Observer* observer,
              Verifier verifier, Shown shown, bool is_auto);

  Verdict follow(const StrideRule& rule) { return follow(rule, options.from, "start"); }
  Verdict follow(const StrideRule& rule, const Vector& x, std::string_view kind,
                 std::int64_t patience = std::numeric_limits<std::int64_t>::max());
  void move_to(Stride stride);
  /// What the verifier makes of `here`, which it may move to the solution.
  DescentEnding propose();
  /// Runs `solver`, and catches a `Stop`.
  DescentResult result_of(const std::function<Verdict(ResidualRun&)>& solver);

  const SolveOptions& options;
  const bool runs_auto;
  Meter meter;
  Field field;
  ResidualField residuals;
  Trail trail;
  Iterate here, best;
  const Relations* equations = nullptr;  ///< Of a system.

 private:
  Verifier verifier_;
  Shown shown_;
};

/// Its `fx` is the length of the residuals.
DescentResult solve_system(const Relations& equations, const Method& method,
                           const SolveOptions& options, Observer* observer);

}  // namespace nadir
