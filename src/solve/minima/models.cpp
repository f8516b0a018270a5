#include "solve/minima/models.hpp"

namespace nadir {
namespace {

struct ShapeRow {
  Step step;
  std::size_t least_points;
  double handicap;  ///< Its misses count this many times, so that a lucky guess does not win.
};

constexpr auto shape_rows = std::to_array<ShapeRow>({
    {{"polynomial"}, 4, 1},
    {steps::parabolic, 3, 4},
    {{"polynomial"}, 6, 1},
    {{"rational"}, 5, 1},
    {{"logarithmic"}, 3, 2},
    {{"kink"}, 4, 2},
    {{"power"}, 4, 2},
});

/// A power law that errs by only this share of the change in f is kept, since points nearer to its
/// vertex often allow other laws too. Rounding alone moves the value at a cusp by 1e-8.
constexpr double exact_share = 1e-6;

}  // namespace

void ValleyModels::fit(std::span<const Point> points, std::size_t lowest, Repertoire repertoire) {
  valley_.points.resize(0);
  for (const Point& point : points) valley_.points.push_back(point);
  valley_.lowest = lowest;
  repertoire_ = repertoire;
  const shapes::Nodes nodes = around(valley_, 7);
  if (is_in_play(Shape::parabola)) polynomial_.fit(nodes);
  if (is_in_play(Shape::fraction)) fraction_ = shapes::Fraction(nodes);
  if (is_in_play(Shape::power_law) && !power_law_holds_) {
    if (const auto law = shapes::PowerLaw::through(valley_)) power_law_ = law;
  }
}

bool ValleyModels::is_in_play(Shape shape) const {
  if (repertoire_ == Repertoire::polynomials && shape >= Shape::fraction) return false;
  return valley_.points.size() >= shape_rows[static_cast<std::size_t>(shape)].least_points;
}

std::optional<shapes::Forecast> ValleyModels::costly(Shape shape, double x) const {
  return shape == Shape::logarithmic ? logarithmic(valley_, x) : kink(valley_, x);
}

double ValleyModels::value(Shape shape, double x) const {
  switch (shape) {
    case Shape::parabola: return polynomial_.value(x, 3);
    case Shape::quartic: return polynomial_.value(x, 5);
    case Shape::sextic: return polynomial_.value(x, 7);
    case Shape::fraction: return fraction_.value(x);
    case Shape::power_law: return power_law_ ? power_law_->value(x) : not_a_number;
    case Shape::logarithmic:
    case Shape::kink: break;
  }
  return costly(shape, x).value_or(shapes::Forecast{not_a_number, not_a_number}).value;
}

std::optional<double> ValleyModels::vertex(Shape shape) const {
  switch (shape) {
    case Shape::parabola: return polynomial_.vertex(valley_, 3);
    case Shape::quartic: return polynomial_.vertex(valley_, 5);
    case Shape::sextic: return polynomial_.vertex(valley_, 7);
    case Shape::fraction: return fraction_.vertex(valley_);
    case Shape::power_law: return power_law_ ? std::optional(power_law_->vertex()) : std::nullopt;
    case Shape::logarithmic:
    case Shape::kink: break;
  }
  const std::optional<shapes::Forecast> found = costly(shape, valley_.points[valley_.lowest].x);
  return found ? std::optional(found->vertex) : std::nullopt;
}

void ValleyModels::judge(Point point, double noise) {
  misses_.fill(infinity);
  for (std::size_t i = 0; i < all_shapes; ++i) {
    const auto shape = static_cast<Shape>(i);
    if (!is_in_play(shape)) continue;
    const double miss = std::abs(value(shape, point.x) - point.y);
    if (shape == Shape::power_law)
      power_law_holds_ = miss <= exact_share * std::abs(point.y - valley_.points[valley_.lowest].y);
    if (std::isnan(miss)) continue;
    misses_[i] = (miss + noise) * shape_rows[i].handicap;
  }
}

std::optional<ValleyModels::Vertex> ValleyModels::vertex() const {
  std::array<bool, all_shapes> is_tried = {};
  for (;;) {
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < all_shapes; ++i) {
      if (!is_tried[i] && is_in_play(static_cast<Shape>(i)) &&
          (!best || misses_[i] < misses_[*best]))
        best = i;
    }
    if (!best) return std::nullopt;
    if (const std::optional<double> x = vertex(static_cast<Shape>(*best)))
      return Vertex{*x, shape_rows[*best].step};
    is_tried[*best] = true;
  }
}

}  // namespace nadir
