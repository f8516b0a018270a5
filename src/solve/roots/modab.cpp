// Ganchovski and Traykov, "Modified Anderson-Bjork's method for solving non-linear equations in
// structural mechanics" (2023), with the switching rules of Ganchovski, Smith, Rackauckas, Tomov
// and Traykov, Algorithms 19 (2026), 332.
#include <array>

#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

template <class N>
class ModAb {
 public:
  explicit ModAb(const BracketOf<N>& bracket)
      : scaled_{bracket.lo(), bracket.hi()}, allowed_width_(width(bracket.range())) {}

  Step step(BracketOf<N>& bracket) {
    const Step kind = bisecting_ ? steps::bisection : steps::false_position;
    replace_an_end(bisecting_ ? bisect(bracket) : false_position(bracket));
    if (width(bracket.range()) > allowed_width_) {
      bisecting_ = true;
      moved_last_.reset();
    }
    return kind;
  }

 private:
  /// Bisection ends when the midpoint lies near the chord; the more lopsided the ends, the nearer.
  PointOf<N> bisect(BracketOf<N>& bracket) {
    const N chord = halfway(bracket.lo().y, bracket.hi().y);
    const N symmetry = 1 - abs(chord / (bracket.hi().y - bracket.lo().y));
    const N width_before = width(bracket.range());
    PointOf<N> point = bracket.probe(bracket.middle());
    if (abs(chord - point.y) < square(symmetry) * (abs(point.y) + abs(chord))) {
      bisecting_ = false;
      allowed_width_ = 16 * width_before;  // four steps behind bisection
    }
    return point;
  }

  PointOf<N> false_position(BracketOf<N>& bracket) {
    allowed_width_ = allowed_width_ / 2;
    return bracket.probe(secant_point(scaled_[0], scaled_[1]));
  }

  void replace_an_end(PointOf<N> point) {
    const std::size_t end = opposite_signs(point.y, scaled_[0].y) ? 1 : 0;
    if (moved_last_ == end) {
      const N factor = 1 - point.y / scaled_[end].y;
      PointOf<N>& other = scaled_[1 - end];
      const N scaled = other.y * (factor > 0 ? factor : N(0.5));
      if (scaled != 0) other.y = scaled;
    } else if (!bisecting_) {
      moved_last_ = end;
    }
    scaled_[end] = point;
  }

  std::array<PointOf<N>, 2> scaled_;  ///< The ends, with Anderson and Bjorck's factors applied.
  N allowed_width_;
  std::optional<std::size_t> moved_last_;
  bool bisecting_ = true;
};

}  // namespace

extern constexpr ScalarSolver modab = bracketing<ModAb>();

}  // namespace nadir::roots
