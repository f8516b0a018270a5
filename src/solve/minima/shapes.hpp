// Shapes that f may have near a minimum, each fitted to the points around the lowest. None
// allocates.
#pragma once

#include <optional>
#include <span>

#include "base/fixed_vector.hpp"
#include "solve/roots/equation.hpp"

namespace nadir::shapes {

/// Finite points in order of x, and which of them is the lowest.
struct Valley {
  static constexpr std::size_t most_on_a_side = 7;
  FixedVector<Point, 2 * most_on_a_side + 1> points;
  std::size_t lowest = 0;
};

using Nodes = FixedVector<Point, 7>;

/// The lowest point, its neighbours, then whichever next point is nearer, up to `count`.
Nodes around(const Valley& valley, std::size_t count);

// A vertex is infinite if the shape keeps falling on that side.

/// In Newton's form, so that its first terms are the polynomials through its first points.
class Polynomial {
 public:
  Polynomial() = default;
  explicit Polynomial(const Nodes& nodes) { fit(nodes); }
  void fit(const Nodes& nodes);

  /// With at most `count` terms.
  [[nodiscard]] double value(double x, std::size_t count = 7) const { return at(x, count).f; }
  [[nodiscard]] std::optional<double> vertex(const Valley& valley, std::size_t count) const;

 private:
  /// The derivatives are by a scaled variable.
  [[nodiscard, gnu::always_inline]] Jet at(double x, std::size_t count) const {
    const double t = (x - origin_) * per_unit_;
    Jet sum{0, 0, 0};
    for (std::size_t i = std::min(count, terms_.size()); i-- > 0;) {
      const double offset = t - terms_[i].x;
      sum = {sum.f * offset + terms_[i].y, sum.df * offset + sum.f, sum.d2f * offset + 2 * sum.df};
    }
    return sum;
  }
  [[nodiscard]] std::optional<double> vertex_by_newton(const Valley& valley,
                                                       std::size_t count) const;

  Nodes terms_;
  double origin_ = 0, per_unit_ = 0;
};

/// Thiele's continued fraction, which can follow f towards a pole or a level tail.
class Fraction {
 public:
  Fraction() = default;
  /// Through five of them, or seven.
  explicit Fraction(const Nodes& nodes);

  [[nodiscard]] double value(double x) const { return at(x).first; }
  [[nodiscard]] std::optional<double> vertex(const Valley& valley) const;

 private:
  /// The value and the slope. The variables are scaled, so that no product in it overflows.
  [[nodiscard]] std::pair<double, double> at(double x) const;

  Nodes terms_;
  Point origin_{}, unit_{};
};

/// The vertex of a shape that is costly to fit, and its value at some point.
struct Forecast {
  double vertex, value;
};

/// A polynomial in log |x|, for points that span magnitudes.
std::optional<Forecast> logarithmic(const Valley& valley, double x);
/// Two curves that meet at an angle.
std::optional<Forecast> kink(const Valley& valley, double x);

/// f0 + c |x - r|^p: a flat bottom, an even V, or a cusp.
class PowerLaw {
 public:
  /// Through four points. They may allow several laws, and then none may be found.
  static std::optional<PowerLaw> through(const Valley& valley);

  [[nodiscard]] double value(double x) const { return low_.y + (high_.y - low_.y) * rise(x); }
  [[nodiscard]] double vertex() const { return low_.x + centre_ * unit_; }

 private:
  PowerLaw(Point low, Point high, double unit) : low_(low), high_(high), unit_(unit) {}

  /// From the lowest point to x, as a multiple of the rise to `high_`.
  [[nodiscard]] double rise(double x) const;

  Point low_, high_;
  double unit_, centre_ = 0, power_ = 2;
};

}  // namespace nadir::shapes
