// Bisection on the sign of f'.
#include "solve/roots/bisection.hpp"

#include "solve/minima/slopes.hpp"
#include "solve/minima/walk.hpp"

namespace nadir::minima {

Ending bisection(Run& run) {
  return on_interval(run, [](Run& solve, Range interval) {
    return by_slopes(solve, interval, narrow<roots::Bisection>);
  });
}

}  // namespace nadir::minima
