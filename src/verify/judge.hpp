#pragma once

#include "probe/grounds.hpp"

namespace nadir {

/// The one way to a verdict that is `ok` or `no_root`, and to any `proof` but `none`.
Verdict judge(const Grounds& grounds);

}  // namespace nadir
