// The default line search: strong Wolfe, with a choice of model for each trial. Its constants
// were tuned on random functions, first steps and conditions.
#include <utility>

#include "solve/line/line.hpp"

namespace nadir::lines {
namespace {

/// f0 + s0 t + c t^p from `low` through `high`: its power, which is 2 for a parabola and near 1
/// for two straight arms.
double power_between(Trial low, Trial high) {
  const double run = high.x - low.x;
  return (high.slope - low.slope) * run / (high.f - low.f - low.slope * run);
}

class AutomaticSearch {
 public:
  explicit AutomaticSearch(Line& line) : line_(line), low_(line.origin), before_(line.origin) {}

  LineEnding search() {
    for (double step = line_.first_step();;) {
      const Trial t = line_.trial(step, high_ ? "zoom" : "bracket");
      if (decreases(t) && line_.flattens_strongly(t)) return strong_wolfe_holds(t);
      update(t);
      if (!high_) {
        if (const auto ending = line_.cannot_grow(t)) return *ending;
        step = extrapolate();
      } else {
        if (line_.has_collapsed(low_.x, high_->x)) return line_.collapsed();
        step = zoom();
      }
    }
  }

 private:
  /// Close to a minimum the values are all rounding error, and only the slopes still tell.
  [[nodiscard]] bool is_level(Trial a, Trial b) const {
    return std::abs(a.f - b.f) < line_.start.noise;
  }
  [[nodiscard]] bool decreases(Trial t) const {
    return line_.decreases(t) || is_level(t, line_.origin);
  }

  void update(Trial t) {
    const double toward = high_ ? sign_of(high_->x - low_.x) : 1;
    const bool tie = std::abs(t.f - low_.f) <= 4 * eps * std::abs(t.f) || is_level(t, low_);
    const bool lower = decreases(t) && (t.f <= low_.f || tie);
    moved_low_ = lower && t.slope * toward < 0;
    if (moved_low_) {
      before_ = std::exchange(low_, t);
    } else if (lower) {
      high_ = std::exchange(low_, t);
    } else {
      high_ = t;
    }
  }

  /// While the slope flattens, a fit says how far to go; while it steepens, nothing does.
  [[nodiscard]] double extrapolate() const {
    const double stride = low_.x - before_.x;
    if (!(low_.slope > before_.slope)) return low_.x + 10 * stride;
    const double cubic = cubic_minimum(before_, low_);
    const double secant = secant_point({low_.x, low_.slope}, {before_.x, before_.slope});
    const double least =
        line_.trials() < 10 ? 0.5 : 10;  // a slope may flatten for ever, as a logarithm's does
    return confine(cubic > low_.x ? cubic : 2 * secant,
                   {low_.x + least * stride, low_.x + 1000 * stride});
  }

  [[nodiscard]] double at(double fraction) const { return part_way(low_.x, high_->x, fraction); }

  /// The minimum of whichever model suits the two ends.
  [[nodiscard]] double interpolate(Trial low, Trial high) const {
    const double run = high.x - low.x;
    const bool rises = high.slope * run > 0;
    if (rises && std::abs(low.slope * run) < 1e3 * eps * std::abs(low.f)) {
      return secant_point({low.x, low.slope}, {high.x, high.slope});  // the values tell nothing
    }
    if (!rises && high.f <= low.f) {
      // Lower, but not by enough: go well short of where that drop would just suffice.
      return 0.3 * (high.f - line_.origin.f) / (line_.options.mu1 * line_.origin.slope);
    }
    const double power = power_between(low, high);
    if (rises && power > 3.5)
      return at(std::pow(low.slope / (low.slope - high.slope), 1 / (power - 1)));
    if (rises && power > 1 && power < 1.1) return at(1 - 1 / power);  // where the tangents meet
    return cubic_minimum(low, high);
  }

  double zoom() {
    const Range range = spanning(low_.x, high_->x);
    const bool slow = width(range) > 0.9 * width_before_;
    width_before_ = std::exchange(width_, width(range));
    if (!std::isfinite(high_->f)) {
      return low_.x > 0 ? at(0.5)
                        : std::min(at(line_.trials() > 3 ? 0.01 : 0.3), 100 * line_.natural_step());
    }
    if (slow)
      return range.lo > 0 && range.hi > 10 * range.lo ? std::sqrt(range.lo) * std::sqrt(range.hi)
                                                      : at(0.5);
    double step = interpolate(low_, *high_);
    // Two near points on one side say more than a far end does.
    if (moved_low_ && std::abs(low_.slope) < std::abs(before_.slope) &&
        std::abs(low_.x - before_.x) < width(range)) {
      const double local = cubic_minimum(before_, low_);
      if (strictly_inside(spanning(low_.x, at(0.66)), local)) step = local;
    }
    if (!strictly_inside(range, step)) return at(0.5);
    return confine(step, spanning(at(low_.x == 0 ? 1e-3 : 0), at(0.9)));
  }

  Line& line_;
  Trial low_;  ///< The lowest trial with sufficient decrease; it slopes down towards `high_`.
  Trial before_;
  std::optional<Trial> high_;
  double width_ = infinity, width_before_ = infinity;
  bool moved_low_ = false;  ///< The last trial moved `low_` on from `before_`, without turning.
};

}  // namespace

LineEnding automatic(Line& line) { return AutomaticSearch(line).search(); }

}  // namespace nadir::lines
