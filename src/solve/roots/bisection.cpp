#include "solve/roots/bisection.hpp"

namespace nadir::roots {

Ending bisection(Run& run) { return by_bracketing(run, narrow<Bisection>); }

}  // namespace nadir::roots
