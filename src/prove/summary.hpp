#pragma once

#include "prove/proof.hpp"

namespace nadir {

/// What a finished proof has listed.
struct ProofTally {
  std::size_t count = 0, possible = 0, stretches = 0, holes = 0, singular = 0;
  Evidence evidence = {};  ///< That of the weakest entry, with the widest bound.

  void add(Proof proof, double error_bound);
  /// Gives the result its verdict. `root` is the word for a zero.
  void conclude(Summary& result, Claim claim, const char* root) const;
};

}  // namespace nadir
