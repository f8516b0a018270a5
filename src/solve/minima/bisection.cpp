// Bisection on the sign of f'.
#include "solve/roots/bisection.hpp"

#include "solve/minima/slopes.hpp"
#include "solve/minima/walk.hpp"

namespace nadir::minima {

extern constexpr ScalarSolver bisection = bracketing_slopes<roots::Bisection>();

}  // namespace nadir::minima
