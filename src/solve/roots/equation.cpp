#include "solve/roots/equation.hpp"

namespace nadir {

bool is_simple_crossing(const Trail& trail, Point root, double spread) {
  const double clear = 1024 * eps * std::abs(root.x);
  // Two points that mirror each other agree about any odd function.
  const auto are_in_line = [spread](Point near, Point far) {
    const double ratio = near.y / near.x / (far.y / far.x);
    return ratio > 0.8 && ratio < 1.25 && std::abs(far.x) > spread * std::abs(near.x);
  };
  const auto offset_of = [root](Point point) { return Point{point.x - root.x, point.y - root.y}; };
  // The latest points are nearly always the nearest.
  std::size_t age = 0;
  while (age + 2 < trail.size() && !(std::abs(trail.back(age).x - root.x) > clear)) ++age;
  if (age + 2 < trail.size() &&
      are_in_line(offset_of(trail.back(age)), offset_of(trail.back(age + 1))))
    return true;

  Point nearest{infinity, 0};
  Point second{infinity, 0};
  for (const Point& point : trail) {
    const Point offset = offset_of(point);
    if (!(std::abs(offset.x) > clear) || offset.x == nearest.x) continue;
    if (std::abs(offset.x) < std::abs(second.x)) second = offset;
    if (std::abs(second.x) < std::abs(nearest.x)) std::swap(nearest, second);
  }
  return are_in_line(nearest, second);
}

}  // namespace nadir
