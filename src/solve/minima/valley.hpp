#pragma once

#include "problem/run.hpp"

namespace nadir::minima {

/// The default minimiser on an interval: values find the valley, and f', where it is exact, gives
/// the last digits.
Ending narrow_valley(Run& run, Range interval);

}  // namespace nadir::minima
