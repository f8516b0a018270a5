#include "prove/zeros.hpp"

#include <optional>

namespace nadir {
namespace {

using Kind = Finding::Kind;

/// Finds the zero, if any, of one derivative on a stretch where it is strictly monotone.
class MonotoneZero {
 public:
  MonotoneZero(BoxExaminer& f, std::size_t level) : f_(f), level_(level) {}

  void find(const Interval& a, const Interval& b, std::vector<Finding>& found) {
    if (b < a) return;
    const Interval first = f_.over(a, level_).series[level_];
    const Interval last = f_.over(b, level_).series[level_];
    if (first.is_zero() || last.is_zero())
      return found.push_back({first.is_zero() ? a : b, Kind::unique});
    const std::optional<End> lo = settle(a, first.sign(), b);
    const std::optional<End> hi = settle(b, last.sign(), a);
    if (!lo || !hi) return found.push_back({hull(a, b), Kind::possible});
    if (lo->sign != hi->sign)
      return found.push_back({narrow(lo->x, hi->x, lo->sign), Kind::unique});
    if (first.holds_zero()) found.push_back({hull(a, lo->x), Kind::possible});
    if (last.holds_zero()) found.push_back({hull(hi->x, b), Kind::possible});
  }

 private:
  struct End {
    Interval x;
    int sign;
  };

  /// The nearest point to an end, going towards the other, that has a definite sign.
  std::optional<End> settle(const Interval& end, int sign, const Interval& other) {
    if (sign != 0) return End{end, sign};
    for (int bits = WorkingPrecision::bits(); bits > 0; bits = bits * 3 / 4) {
      const Interval x = (end + (other - end) * std::ldexp(1.0, -bits)).middle();
      if (!hull(end, other).holds(x)) continue;
      if (const int found = f_.sign_at(x, level_)) return End{x, found};
    }
    return std::nullopt;
  }

  /// Moves an end of the bracket to `x`, if the sign there is definite.
  bool accept(const Interval& x, int sign) {
    if (sign != 0) (sign == sign_at_lo_ ? lo_ : hi_) = x;
    return sign != 0;
  }

  [[nodiscard]] bool is_inside(const Interval& x) const { return lo_ < x && x < hi_; }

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
      if (!accept(x, at[level_].sign())) return close_around(x, max(size * 2.0, abs(x) * grain));
      if (size <= abs(x) * grain) return close_around(x, abs(x) * (2 * grain));
      const bool converging = is_inside(next) && size <= allowed;
      x = converging ? next : hull(lo_, hi_).middle();
      allowed = (converging ? size : hull(lo_, hi_).width()) * 0.75;
    }
    return hull(lo_, hi_);
  }

  /// Proves a tight bracket around a good estimate.
  Interval close_around(const Interval& x, const Interval& radius) {
    for (const double side : {-1.0, 1.0}) {
      Interval reach = radius.upper();
      for (int tries = 0; tries < 200; ++tries, reach = reach * 16.0) {
        const Interval probe = (x + reach * side).middle();
        if (!is_inside(probe)) break;
        accept(probe, f_.sign_at(probe, level_));
      }
    }
    // A zero that is exactly a double makes the derivatives below exact too.
    Interval enclosure = hull(lo_, hi_);
    const Interval round = enclosure.nearest();
    return is_inside(round) && f_.over(round, level_).series[level_].is_zero() ? round : enclosure;
  }

  BoxExaminer& f_;
  std::size_t level_;
  Interval lo_, hi_;
  int sign_at_lo_ = 0;
};

}  // namespace

std::vector<Finding> isolate_zeros(BoxExaminer& f, const Interval& box, std::size_t level,
                                   std::size_t top) {
  std::vector<Finding> found;
  MonotoneZero monotone(f, level);
  Interval from = box.lower();
  if (level + 1 < top) {
    for (const Finding& turn : isolate_zeros(f, box, level + 1, top)) {
      monotone.find(from, turn.where.lower(), found);
      const Interval value = f.closely_over(turn.where, level + 1).series[level];
      const bool exact = value.is_zero() && turn.where.is_point();
      if (value.holds_zero()) found.push_back({turn.where, exact ? Kind::unique : Kind::possible});
      from = turn.where.upper();
    }
  }
  monotone.find(from, box.upper(), found);
  merge_touching(found);
  return found;
}

}  // namespace nadir
