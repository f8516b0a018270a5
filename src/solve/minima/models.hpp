#pragma once

#include <array>

#include "solve/minima/shapes.hpp"

namespace nadir {

/// Several shapes of one valley, ranked by how well each foretold the last value. One table of
/// differences serves the polynomials.
class ValleyModels {
 public:
  enum class Repertoire { polynomials, all };

  struct Vertex {
    double x;
    Step step;
  };

  ValleyModels() { misses_.fill(infinity); }

  /// The points are those of a `shapes::Valley`.
  void fit(std::span<const Point> points, std::size_t lowest, Repertoire repertoire);
  /// Ranks the shapes by a new value, whose rounding error is `noise`.
  void judge(Point point, double noise);
  /// Of the best shape that has one.
  [[nodiscard]] std::optional<Vertex> vertex() const;

 private:
  /// The simplest come first, and win a tie.
  enum class Shape { quartic, parabola, sextic, fraction, logarithmic, kink, power_law };
  static constexpr std::size_t all_shapes = 7;

  [[nodiscard]] bool is_in_play(Shape shape) const;
  [[nodiscard]] std::optional<shapes::Forecast> costly(Shape shape, double x) const;
  [[nodiscard]] double value(Shape shape, double x) const;
  [[nodiscard]] std::optional<double> vertex(Shape shape) const;

  shapes::Valley valley_;
  Repertoire repertoire_ = Repertoire::all;
  shapes::Polynomial polynomial_;
  shapes::Fraction fraction_;
  std::optional<shapes::PowerLaw> power_law_;
  bool power_law_holds_ = false;
  std::array<double, all_shapes> misses_ = {};
};

}  // namespace nadir
