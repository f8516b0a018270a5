// Shapes that f may have near a minimum, each fitted to the points around the lowest.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "solve/roots/equation.hpp"

namespace nadir {

/// Finite points in order of x, and which of them is the lowest.
struct Valley {
  std::span<const Point> points;
  std::size_t lowest;
};

struct Fit {
  double vertex;                        ///< Infinite if the model keeps falling on that side.
  std::function<double(double)> value;  ///< What the model expects f to be.
};

struct Model {
  Step step;
  std::optional<Fit> (*fit)(const Valley&);
  double handicap;  ///< Its misses count this many times, so that a lucky guess does not win.
};

/// The simplest come first.
std::span<const Model> minimum_models();

}  // namespace nadir
