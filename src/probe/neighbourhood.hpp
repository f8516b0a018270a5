// Finding a root or a minimum of a formula near a point, by signs that are each proved.
#pragma once

#include "problem/enclosures.hpp"

namespace nadir {

/// What is proved of a number.
enum class Sign { negative, positive, zero, unknown, undefined };

constexpr bool is_definite(Sign sign) { return sign == Sign::negative || sign == Sign::positive; }
constexpr bool are_opposite(Sign a, Sign b) { return is_definite(a) && is_definite(b) && a != b; }
constexpr int direction_of(Sign sign) { return sign == Sign::negative ? -1 : 1; }

/// The formula at one point.
struct Reading {
  Interval value;
  Sign sign;
  Sign slope;
};

/// A stretch that cannot be narrowed among doubles.
struct Sliver {
  Range ends;
  /// A double between the ends that belongs to neither side, such as an exact zero or a hole.
  std::optional<double> centre = {};
};

/// Which side of the sought point a point lies on: -1, 1, or 0 if that cannot be told.
using SideOf = std::function<int(const Interval&)>;

class Neighbourhood {
 public:
  /// `scale` is the size of x, even where x is 0.
  Neighbourhood(Enclosures formula, Range its_domain, double its_scale)
      : f(formula), domain(its_domain), scale(its_scale) {}

  [[nodiscard]] Neighbourhood of(Enclosures other) const { return {other, domain, scale}; }

  /// In whatever precision the sign of the value needs; the slope's is not sought.
  [[nodiscard]] Reading value_at(const Interval& x) const { return read(x, 0); }
  /// The same for the sign of the slope.
  [[nodiscard]] Reading slope_at(const Interval& x) const { return read(x, 1); }

  /// Points ever farther from `x` on one side, up to `reach` away or the end of the domain.
  [[nodiscard]] std::vector<double> ladder(double x, int side, double reach) const;

  /// Bisects between a point on the left of the sought one and a point on its right.
  [[nodiscard]] Sliver narrow(Range ends, const SideOf& side_of) const;
  /// Bisects on, far below the spacing of doubles. A centre is exact already.
  [[nodiscard]] static Interval deepen(const Sliver& sliver, const SideOf& side_of);

  [[nodiscard]] bool swings_within(Range where) const {
    return f.swings_within({Interval(where.lo, where.hi)});
  }

  Enclosures f;
  Range domain;
  double scale;

 private:
  [[nodiscard]] Reading read(const Interval& x, std::size_t order) const;
};

}  // namespace nadir
