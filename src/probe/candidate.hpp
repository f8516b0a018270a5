// What a method proposes.
#pragma once

#include "problem/field.hpp"

namespace nadir {

template <class N>
struct CandidateOf {
  N x;
  std::optional<RangeOf<N>> bracket = {};  ///< The method's last.
  /// How far off the method itself expects the solution to be, if that may exceed the tolerance.
  N reach = 0;
  bool is_final = true;        ///< False if the method can go on, should this be refused.
  bool is_stationary = false;  ///< The method sought a zero of f', of whatever kind.
};

using Candidate = CandidateOf<double>;

/// Why a descent proposes its point.
enum class Halt { small_gradient, short_step, stuck };

struct DescentCandidate {
  const Position& at;
  Halt halt;
  Vector tolerances;  ///< For each variable.
  bool runs_auto;     ///< `auto` moves to what the verifier finds, and goes on where it is sent.
  bool is_last_try;   ///< A refusal ends the run, and so is worth explaining.
};

}  // namespace nadir
