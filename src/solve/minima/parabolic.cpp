// Successive parabolic interpolation: Jarratt, "An iterative method for locating turning points",
// The Computer Journal 10 (1967).
#include "solve/minima/parabolas.hpp"

namespace nadir::minima {
namespace {

template <class N>
bool replace_the_worst(TripleOf<N>& points, const PointOf<N>& vertex) {
  if (vertex.y >= points[2].y) return false;
  points[2] = vertex;
  return true;
}

}  // namespace

extern constexpr ScalarSolver parabolic([]<class N>(RunOf<N>& run) {
  return fit_parabolas<N>(run, replace_the_worst<N>);
});

}  // namespace nadir::minima
