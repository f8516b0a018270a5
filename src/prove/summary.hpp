#pragma once

#include "prove/proof.hpp"

namespace nadir {

/// For a search that the `Deadline` has cut short.
Verdict out_of_time();

/// What a finished proof has listed.
struct ProofTally {
  std::size_t count = 0, possible = 0, stretches = 0, holes = 0, singular = 0;
  std::optional<Certificate> weakest = {};
  double widest = 0;  ///< Of the error bounds.

  void add(const std::optional<Certificate>& certificate, double error_bound);
  /// Gives the result its verdict. `root` is the word for a zero.
  void conclude(Summary& result, Completeness completeness, Claim claim, const char* root) const;
};

}  // namespace nadir
