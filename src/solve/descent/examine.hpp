// What the Hessian, and probes where it is silent, say about a point of several variables.
#pragma once

#include <optional>

#include "problem/field.hpp"

namespace nadir {

enum class Shape {
  bowl,       ///< The Hessian is positive definite.
  flat_bowl,  ///< It is singular, but f rises along every probe.
  trough,     ///< f rises in some directions, and is level both ways along others.
  shelf,      ///< f is level one way along some direction, and rises the other way.
  plain,      ///< f is level along every probe.
  rough,      ///< f has a kink or a pole within the step of a difference.
  saddle,     ///< f curves down somewhere.
  dome,       ///< It curves down everywhere.
};

struct Examination {
  Shape shape;
  Vector newton_step;  ///< Along the directions that curve up.
  /// A distinctly lower point, found along a direction that does not curve up.
  std::optional<Vector> lower = {};
  bool is_whole_step = false;  ///< Every direction curves up, however faintly.
};

enum class Probing {
  thorough,      ///< Probe every direction in which the Hessian is inconclusive.
  where_concave  ///< Spend values only where f is seen to curve down.
};

Examination examine(Field& field, const Position& at, Probing probing);

/// A descent leaves a saddle or a kink slowly, so a step from `from` to a lower `x` is lengthened
/// while f falls.
Vector stride_on(Field& field, const Vector& from, Vector x, double f);

PointKind kind_of(Shape shape);

}  // namespace nadir
