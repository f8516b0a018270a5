// Newton's method, by which every candidate in several variables is made ready for the checker.
#pragma once

#include "certify/equations.hpp"

namespace nadir {

/// How far the variables may go. They are the first unknowns, and the rest go free.
struct Leash {
  Vector reach;
  Bounds bounds = {};
  int most_steps =
      100;  ///< At a quartic minimum each step gains a third, so these gain all digits.
};

/// Enclosed values are free of rounding error, and estimates are cheap.
enum class Values { enclosed, estimated };

struct Refinement {
  Vector z;  ///< The last iterate within reach.
  bool has_converged = false;
};

/// Where the Jacobian is singular, the step is the shortest that does what can be done.
Refinement refine(const Equations& equations, const Vector& start, const Leash& leash,
                  Values values = Values::enclosed);

}  // namespace nadir
