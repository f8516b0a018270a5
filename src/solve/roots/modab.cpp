// Ganchovski and Traykov, "Modified Anderson-Bjork's method for solving non-linear equations in
// structural mechanics" (2023), with the switching rules of Ganchovski, Smith, Rackauckas, Tomov
// and Traykov, Algorithms 19 (2026), 332.
#include <array>

#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

class ModAb {
 public:
  explicit ModAb(const Bracket& bracket)
      : scaled_{bracket.lo(), bracket.hi()}, allowed_width_(width(bracket.range())) {}

  Step step(Bracket& bracket) {
    const Step kind = bisecting_ ? steps::bisection : Step{"false-position"};
    replace_an_end(bisecting_ ? bisect(bracket) : false_position(bracket));
    if (width(bracket.range()) > allowed_width_) {
      bisecting_ = true;
      moved_last_.reset();
    }
    return kind;
  }

 private:
  /// Bisection ends when the midpoint lies near the chord; the more lopsided the ends, the nearer.
  Point bisect(Bracket& bracket) {
    const double chord = halfway(bracket.lo().y, bracket.hi().y);
    const double symmetry = 1 - std::abs(chord / (bracket.hi().y - bracket.lo().y));
    const double width_before = width(bracket.range());
    const Point point = bracket.probe(bracket.middle());
    if (std::abs(chord - point.y) < square(symmetry) * (std::abs(point.y) + std::abs(chord))) {
      bisecting_ = false;
      allowed_width_ = 16 * width_before;  // four steps behind bisection
    }
    return point;
  }

  Point false_position(Bracket& bracket) {
    allowed_width_ /= 2;
    return bracket.probe(secant_point(scaled_[0], scaled_[1]));
  }

  void replace_an_end(Point point) {
    const std::size_t end = opposite_signs(point.y, scaled_[0].y) ? 1 : 0;
    if (moved_last_ == end) {
      const double factor = 1 - point.y / scaled_[end].y;
      Point& other = scaled_[1 - end];
      const double scaled = other.y * (factor > 0 ? factor : 0.5);
      if (scaled != 0) other.y = scaled;
    } else if (!bisecting_) {
      moved_last_ = end;
    }
    scaled_[end] = point;
  }

  std::array<Point, 2> scaled_;  ///< The ends, with Anderson and Bjorck's factors applied.
  double allowed_width_;
  std::optional<std::size_t> moved_last_;
  bool bisecting_ = true;
};

}  // namespace

Ending modab(Run& run) { return by_bracketing(run, narrow<ModAb>); }

}  // namespace nadir::roots
