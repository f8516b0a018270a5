// Looking at a function without solving anything: `eval` and `check`.
#pragma once

#include <optional>

#include "problem/field.hpp"
#include "solve/scalar.hpp"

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
};

/// The optimality conditions at `options.from`.
CheckResult check_point(Function& function, const SolveOptions& options);

}  // namespace nadir
