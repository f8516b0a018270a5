#pragma once

#include "verify/descent.hpp"

namespace nadir {

/// For a candidate at which the bounds hold some variables. Without a proof, it is a minimum if it
/// is one of the other variables alone, and f rises as each held variable leaves its bound.
FieldReport check_on_face(Field& field, const SolveOptions& options,
                          const DescentCandidate& candidate, std::optional<Position>& kink);

}  // namespace nadir
