#include "solve/roots/bisection.hpp"

namespace nadir::roots {

extern constexpr ScalarSolver bisection = bracketing<Bisection>();

}  // namespace nadir::roots
