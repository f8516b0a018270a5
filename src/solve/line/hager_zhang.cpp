// Hager and Zhang, "Algorithm 851: CG_DESCENT, a conjugate gradient method with guaranteed
// descent", ACM TOMS 32 (2006), with epsilon = 1e-6, theta = 0.5, gamma = 0.66 and rho = 5.
#include "solve/line/line.hpp"

namespace nadir::lines {
namespace {

/// Keeps an interval whose left end is low and slopes down, and whose right end slopes up.
class HagerZhang {
 public:
  explicit HagerZhang(Line& line)
      : line_(line), slack_(1e-6 * std::abs(line.origin.f)), a_(line.origin), b_(line.origin) {}

  LineEnding search() {
    bracket();
    while (!ending_) {
      const double length = b_.x - a_.x;
      double_secant();
      if (!ending_ && b_.x - a_.x > 0.66 * length) update(halfway(a_.x, b_.x));
      if (!ending_ && line_.has_collapsed(a_.x, b_.x)) return line_.collapsed();
    }
    return *ending_;
  }

 private:
  [[nodiscard]] bool is_low(Trial t) const { return t.f <= line_.origin.f + slack_; }

  Trial probe(double step, std::string_view stage) {
    const Trial t = line_.trial(step, stage);
    if (!line_.flattens(t)) return t;
    if (line_.decreases(t)) {
      ending_ = wolfe_holds(t);
    } else if (is_low(t) && t.slope <= (2 * line_.options.mu1 - 1) * line_.origin.slope) {
      ending_ = {judge({Answer::approximate_wolfe}), t};
    }
    return t;
  }

  void bracket() {
    for (double step = line_.first_step(); !ending_; step *= 5) {
      const Trial t = probe(step, "bracket");
      if (ending_) return;
      b_ = t;
      if (t.slope >= 0) return;
      if (!is_low(t)) {
        a_ = line_.origin;
        return bisect();
      }
      a_ = t;
      ending_ = line_.cannot_grow(t);
    }
  }

  /// The paper's step U3, for a right end that is high but still slopes down.
  void bisect() {
    while (!ending_ && !(b_.slope >= 0)) {
      if (line_.has_collapsed(a_.x, b_.x)) {
        ending_ = line_.collapsed();
        return;
      }
      const Trial t = probe(halfway(a_.x, b_.x), "zoom");
      (t.slope < 0 && is_low(t) ? a_ : b_) = t;
    }
  }

  void update(double step) {
    if (ending_ || !strictly_inside({a_.x, b_.x}, step)) return;
    const Trial t = probe(step, "zoom");
    (t.slope < 0 && is_low(t) ? a_ : b_) = t;
    bisect();
  }

  static double secant(Trial p, Trial q) { return secant_point({p.x, p.slope}, {q.x, q.slope}); }

  void double_secant() {
    const Trial a = a_;
    const Trial b = b_;
    const double step = secant(a, b);
    update(step);
    if (step == b_.x) {
      update(secant(b, b_));
    } else if (step == a_.x) {
      update(secant(a, a_));
    }
  }

  Line& line_;
  double slack_;
  Trial a_, b_;
  std::optional<LineEnding> ending_;
};

}  // namespace

LineEnding hager_zhang(Line& line) { return HagerZhang(line).search(); }

}  // namespace nadir::lines
