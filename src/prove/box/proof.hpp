// Proved answers over a box: every solution, every stationary point, the global optimum.
#pragma once

#include "certify/box_cover.hpp"
#include "prove/proof.hpp"

namespace nadir {

struct BoxPoint {
  Vector x;
  Vector fx;  ///< The value, or a system's residuals.
  Box box;
  std::optional<Certificate> certificate;
  PointKind point;

  [[nodiscard]] Proof proof() const { return certificate ? certificate->proof() : Proof::possible; }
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
  std::optional<Completeness> completeness;
  Vector x;                    ///< Of an optimum, or else the best point seen.
  std::optional<Range> bound;  ///< Holds the optimal value.

  [[nodiscard]] bool complete() const { return completeness && open.empty(); }
};

/// An empty `all` holds nothing yet.
void widen_to_hold(Box& all, const Box& box);

BoxProofResult prove_over_box(const BoxTask& task, Observer* observer = nullptr);

/// A local method under the task's constraints, which proposes points.
struct LocalSearch {
  struct Ending {
    Vector x;
    Verdict verdict;
    Evaluations evaluations;
  };

  Vector start;
  Bounds bounds;  ///< The domain in doubles.
  std::function<Ending(const Vector& from, const Bounds& within)> run;
};

/// The optimal value under constraints or in whole numbers, and one point that has it.
BoxProofResult prove_programme(const BoxTask& task, const LocalSearch& local,
                               Observer* observer = nullptr);

}  // namespace nadir
