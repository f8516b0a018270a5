#pragma once

#include "solve/roots/bracket.hpp"

namespace nadir {

/// Looks for a root with no bracket to start from: outward from the start both ways, up to the
/// edges of undefined regions, down dips in |f|, and past poles. Each change of sign that it finds
/// goes to `narrowing`.
Ending search_for_root(Run& run, Narrowing narrowing);

/// In high precision, doubles do the looking, and `narrowing` gets a bracket around what they find.
Ending search_for_root(PreciseRun& run, NarrowingOf<Big> narrowing);

/// The same, after a bracket has closed on something that is no root.
Ending search_beside(const Bracket& closed, const Ending& refusal, Narrowing narrowing);

}  // namespace nadir
