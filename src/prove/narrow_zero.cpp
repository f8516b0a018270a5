#include "prove/narrow_zero.hpp"

#include <optional>

namespace nadir {
namespace {

class SignedBracket {
 public:
  SignedBracket(Examiner& f, std::size_t level) : f_(f), level_(level) {}

  /// Newton's method, with every sign proved, inside a bracket that it keeps.
  Interval narrow(const Interval& lo, const Interval& hi, int sign_at_lo) {
    lo_ = lo;
    hi_ = hi;
    sign_at_lo_ = sign_at_lo;
    const double grain = std::ldexp(1.0, 2 - WorkingPrecision::bits());
    Interval x = is_inside(0.0) ? Interval(0.0) : hull(lo, hi).middle();
    Interval allowed = hull(lo, hi).width();
    for (int steps = 0; steps < 4000 && is_inside(x); ++steps) {
      const Taylor at = f_.over(x, level_ + 1).series;
      if (at[level_].is_zero()) return x;
      const Interval step =
          at[level_] / (at[level_ + 1].middle() * static_cast<double>(level_ + 1));
      const Interval size = abs(step).upper();
      const Interval next = (x - step.middle()).middle();
      if (!move_end(x, at[level_].sign())) return close_around(x, max(size * 2.0, abs(x) * grain));
      if (size <= abs(x) * grain) return close_around(x, abs(x) * (2 * grain));
      const bool converging = is_inside(next) && size <= allowed;
      x = converging ? next : hull(lo_, hi_).middle();
      allowed = (converging ? size : hull(lo_, hi_).width()) * 0.75;
    }
    return hull(lo_, hi_);
  }

 private:
  /// Moves an end of the bracket to `x`, if the sign there is definite.
  bool move_end(const Interval& x, int sign) {
    if (sign != 0) (sign == sign_at_lo_ ? lo_ : hi_) = x;
    return sign != 0;
  }

  [[nodiscard]] bool is_inside(const Interval& x) const { return lo_ < x && x < hi_; }

  /// Finds a tight bracket around a good estimate.
  Interval close_around(const Interval& x, const Interval& radius) {
    for (const double side : {-1.0, 1.0}) {
      Interval reach = radius.upper();
      for (int tries = 0; tries < 200; ++tries, reach = reach * 16.0) {
        const Interval probe = (x + reach * side).middle();
        if (!is_inside(probe)) break;
        move_end(probe, f_.sign_at(probe, level_));
      }
    }
    // A zero that is exactly a double makes the derivatives below exact too.
    Interval enclosure = hull(lo_, hi_);
    const Interval round = enclosure.nearest();
    return is_inside(round) && f_.over(round, level_).series[level_].is_zero() ? round : enclosure;
  }

  Examiner& f_;
  std::size_t level_;
  Interval lo_, hi_;
  int sign_at_lo_ = 0;
};

}  // namespace

Interval narrow_zero(Examiner& f, std::size_t level, const Interval& bracket, int first_sign) {
  return SignedBracket(f, level).narrow(bracket.lower(), bracket.upper(), first_sign);
}

}  // namespace nadir
