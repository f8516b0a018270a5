// Looking at a function without solving anything: `eval` and `check`.
#pragma once

#include <optional>

#include "problem/expression.hpp"
#include "solve/several.hpp"

namespace nadir {

struct Inspection {
  Vector x;
  double fx = not_a_number;
  Vector gradient, hessian;  ///< Empty under `--derivatives none`.
  std::optional<Big> precise_fx = {};
};

/// f and its derivatives at `x`. `options.from` sets the scale of finite differences.
Inspection inspect(Function& function, const SolveOptions& options, const Vector& x);

struct CheckResult : Summary {
  Inspection at;
  Vector eigenvalues;
  std::vector<ConstraintState> constraints;
};

/// The optimality conditions at `options.from`.
CheckResult check_point(Function& function, const SolveOptions& options);

/// The same under constraints: those of Karush, Kuhn and Tucker, to eight digits of x.
CheckResult check_under(const Relations& constraints, Function& function,
                        const SolveOptions& options);

}  // namespace nadir
