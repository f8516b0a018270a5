#pragma once

#include "verify/surroundings.hpp"

namespace nadir {

/// For a candidate at which f is not smooth: at a kink, a hole, an edge or a pole. A kink must be
/// reached twice, and `kink` remembers the first time.
FieldReport check_break(const Surroundings& around, std::optional<Position>& kink);

}  // namespace nadir
