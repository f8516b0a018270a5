#include "solve/roots/equation.hpp"

namespace nadir {

bool is_simple_crossing(const Trail& trail, Point root) {
  const double clear = 1024 * eps * std::abs(root.x);
  Point nearest{infinity, 0};
  Point second{infinity, 0};
  for (const Point& point : trail) {
    const Point offset{point.x - root.x, point.y - root.y};
    if (!(std::abs(offset.x) > clear) || offset.x == nearest.x) continue;
    if (std::abs(offset.x) < std::abs(second.x)) second = offset;
    if (std::abs(second.x) < std::abs(nearest.x)) std::swap(nearest, second);
  }
  // Two points that mirror each other agree about any odd function.
  const double ratio = nearest.y / nearest.x / (second.y / second.x);
  return ratio > 0.8 && ratio < 1.25 && std::abs(second.x) > 1.25 * std::abs(nearest.x);
}

}  // namespace nadir
