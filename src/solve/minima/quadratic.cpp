// The quadratic-fit search, as in Bazaraa, Sherali and Shetty, Nonlinear Programming, section 8.3.
#include "solve/minima/parabolas.hpp"

namespace nadir::minima {
namespace {

/// Of the four points, the lowest and its neighbours on each side.
template <class N>
bool keep_a_bracket(TripleOf<N>& points, const PointOf<N>& vertex) {
  std::array<PointOf<N>, 4> all = {points[0], points[1], points[2], vertex};
  const N lowest = vertex.y < points[0].y ? vertex.x : points[0].x;
  std::ranges::sort(all, [](const auto& a, const auto& b) { return a.x < b.x; });
  const std::size_t first = lowest <= all[1].x ? 0 : 1;
  std::copy_n(all.begin() + first, points.size(), points.begin());
  return vertex.x != all[first == 0 ? 3 : 0].x;
}

}  // namespace

extern constexpr ScalarSolver quadratic([]<class N>(RunOf<N>& run) {
  return fit_parabolas<N>(run, keep_a_bracket<N>);
});

}  // namespace nadir::minima
