// The last attempts in one variable. Where trying points has found nothing, a brief interval search
// of the formula may find a candidate, or show that there is no root. Each gives nothing unless
// `options.proof_follows`.
#pragma once

#include "problem/run.hpp"

namespace nadir {

/// A search of an endless domain may spend its budget on poles far away, so this comes first.
std::optional<Ending> root_near_start(Run& run);
/// A root, or in place of a `failure` that explains nothing, the proof that there is none.
std::optional<Ending> root_anywhere(Run& run, const Ending& failure);

/// The global minimum of a bounded domain.
std::optional<Ending> lowest_point(Run& run, const Ending& failure);
/// In an endless domain: a dip too narrow for the steps of a walk, on the side that it went to.
std::optional<Ending> narrow_dip(Run& run, const Ending& failure);

}  // namespace nadir
