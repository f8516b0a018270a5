#pragma once

#include "verify/site.hpp"

namespace nadir {

/// For a candidate at which f is not smooth: at a kink, a hole, an edge or a pole. A kink must be
/// reached twice, and `kink` remembers the first time.
FieldReport check_break(const Site& site, std::optional<Position>& kink);

}  // namespace nadir
