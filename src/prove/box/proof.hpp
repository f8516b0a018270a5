// Proved answers over a box: every solution, every stationary point, the global optimum.
#pragma once

#include "problem/expression.hpp"
#include "prove/proof.hpp"
#include "verify/quadratic.hpp"

namespace nadir {

struct BoxPoint {
  Vector x;
  Vector fx;  ///< The value, or a system's residuals.
  Box box;
  Proof proof;
  PointKind point;
};

struct BoxSingularity {
  Vector x;
  Box box;
  Singularity kind;
};

struct BoxProofResult : Summary {
  std::vector<BoxPoint> results;  ///< By the first variable, and then the next.
  std::vector<BoxSingularity> singular;
  std::vector<Box> open;  ///< A few boxes around what the search did not settle.
  bool complete = false;
  Vector x;                    ///< Of an optimum, or else the best point seen.
  std::optional<Range> bound;  ///< Holds the optimal value.
};

struct BoxTask {
  Claim claim;
  Goal goal;
  Function* f;  ///< Null for a system.
  const Relations& equations;
  Box lower, upper;  ///< Enclose the ends of each side, as they were typed.
  Budget budget;
};

BoxProofResult prove_over_box(const BoxTask& task, Observer* observer = nullptr);

}  // namespace nadir
