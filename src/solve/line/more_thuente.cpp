// Moré and Thuente, "Line search algorithms with guaranteed sufficient decrease", ACM TOMS 20
// (1994). The four cases are those of its section 4.
#include "solve/line/line.hpp"

namespace nadir::lines {
namespace {

class MoreThuente {
 public:
  explicit MoreThuente(Line& line) : line_(line), low_(line.origin), other_(line.origin) {}

  LineEnding search() {
    double step = line_.first_step();
    double length = infinity;
    double length_before = infinity;
    while (true) {
      const Trial t = line_.trial(step, bracketed_ ? "zoom" : "bracket");
      if (line_.decreases(t) && line_.flattens_strongly(t)) return strong_wolfe_holds(t);
      if (line_.decreases(t) && t.slope >= 0) first_stage_ = false;
      step = advance(t);
      if (!bracketed_) {
        if (const auto ending = line_.cannot_grow(t)) return *ending;
        continue;
      }
      if (line_.has_collapsed(low_.x, other_.x)) return line_.collapsed();
      const Range interval = spanning(low_.x, other_.x);
      if (width(interval) >= 0.66 * length_before || !strictly_inside(interval, step)) {
        step = halfway(low_.x, other_.x);
      }
      length_before = length;
      length = width(interval);
    }
  }

 private:
  /// The paper's psi: phi less the line of sufficient decrease.
  [[nodiscard]] Trial tilted(Trial t, bool tilt) const {
    const double slope = tilt ? line_.options.mu1 * line_.origin.slope : 0;
    return {t.x, t.f - t.x * slope, t.slope - slope};
  }

  /// Updates the interval with a trial, and returns the next step.
  double advance(Trial trial) {
    const bool tilt = first_stage_ && trial.f <= low_.f && !line_.decreases(trial);
    const Trial t = tilted(trial, tilt);
    const Trial low = tilted(low_, tilt);
    const double step = choose(low, t, tilted(other_, tilt));
    if (t.f > low.f) {
      other_ = trial;
      bracketed_ = true;
    } else {
      if (opposite_signs(t.slope, low.slope)) {
        other_ = low_;
        bracketed_ = true;
      }
      low_ = trial;
    }
    return step;
  }

  [[nodiscard]] double choose(Trial low, Trial t, Trial other) const {
    const double cubic = cubic_minimum(low, t);
    if (t.f > low.f) {
      const double quadratic = quadratic_minimum(low, {t.x, t.f});
      return std::abs(cubic - low.x) < std::abs(quadratic - low.x) ? cubic
                                                                   : halfway(cubic, quadratic);
    }
    const double secant = secant_point({t.x, t.slope}, {low.x, low.slope});
    if (opposite_signs(t.slope, low.slope)) {
      return std::abs(cubic - t.x) > std::abs(secant - t.x) ? cubic : secant;
    }
    const double stride = t.x - low.x;
    const double limit = bracketed_ ? other.x : t.x + 4 * stride;
    if (std::abs(t.slope) >= std::abs(low.slope))
      return bracketed_ ? cubic_minimum(t, other) : limit;

    const double beyond = sign_of(cubic - t.x) == sign_of(stride) ? cubic : limit;
    const bool cubic_is_nearer = std::abs(beyond - t.x) < std::abs(secant - t.x);
    if (bracketed_) {
      return confine(cubic_is_nearer ? beyond : secant,
                     spanning(t.x, part_way(t.x, other.x, 0.66)));
    }
    const double least = low.x == 0 ? t.x : t.x + 1.1 * stride;
    return confine(cubic_is_nearer ? secant : beyond, {least, limit});
  }

  Line& line_;
  Trial low_, other_;
  bool bracketed_ = false;
  bool first_stage_ = true;
};

}  // namespace

LineEnding more_thuente(Line& line) { return MoreThuente(line).search(); }

}  // namespace nadir::lines
