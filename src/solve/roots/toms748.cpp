// Alefeld, Potra and Shi, "Algorithm 748: enclosing zeros of continuous functions",
// ACM TOMS 21 (1995), algorithm 4.2 with mu = 0.5 and lambda = 0.7.
#include <array>

#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

/// d is the end that was discarded last, and e the one before.
class Toms748 {
 public:
  explicit Toms748(const Bracket& /*bracket*/) {}

  Step step(Bracket& bracket) {
    if (std::isnan(d_.x)) {
      enclose(bracket, secant_point(bracket.lo(), bracket.hi()));
      return steps::secant;
    }
    const double width_before = width(bracket.range());
    for (const int newton_steps : {2, 3}) {
      const double cubic = inverse_cubic(bracket);
      enclose(bracket, strictly_inside(bracket.range(), cubic)
                           ? cubic
                           : newton_on_quadratic(bracket, newton_steps));
      if (bracket.is_done()) return {"cubic"};
    }
    const Point u = bracket.best();
    const double doubled = u.x - 2 * u.y / slope_between(bracket.lo(), bracket.hi());
    enclose(bracket,
            std::abs(doubled - u.x) <= width(bracket.range()) / 2 ? doubled : bracket.middle());
    if (bracket.is_done() || width(bracket.range()) < width_before / 2) return {"double-secant"};
    enclose(bracket, bracket.middle());
    return steps::bisection;
  }

 private:
  /// The paper's subroutine "bracket".
  void enclose(Bracket& bracket, double x) {
    const Point lo = bracket.lo();
    const Point hi = bracket.hi();
    const double margin = 0.7 * bracket.tolerance_at(bracket.best().x);
    const bool cramped = hi.x - lo.x <= 2 * margin || std::isnan(x);
    bracket.probe(cramped ? bracket.middle() : std::max(lo.x + margin, std::min(x, hi.x - margin)));
    e_ = d_;
    d_ = bracket.lo().x == lo.x ? hi : lo;
  }

  /// By Neville's scheme; not finite unless the four values are known and distinct.
  [[nodiscard]] double inverse_cubic(const Bracket& bracket) const {
    std::array p = {bracket.lo(), bracket.hi(), d_, e_};
    for (std::size_t span = 1; span < p.size(); ++span) {
      for (std::size_t i = 0; i + span < p.size(); ++i) {
        p[i].x += (p[i + 1].x - p[i].x) * (p[i].y / (p[i].y - p[i + span].y));
      }
    }
    return p[0].x;
  }

  [[nodiscard]] double newton_on_quadratic(const Bracket& bracket, int newton_steps) const {
    const Point a = bracket.lo();
    const Point b = bracket.hi();
    const double slope = slope_between(a, b);
    const double bend = (slope_between(b, d_) - slope) / (d_.x - a.x);
    if (bend == 0 || !std::isfinite(bend)) return secant_point(a, b);
    double x = opposite_signs(bend, a.y) ? b.x : a.x;
    for (int i = 0; i < newton_steps; ++i) {
      x -= (a.y + (slope + bend * (x - b.x)) * (x - a.x)) / (slope + bend * (2 * x - a.x - b.x));
    }
    return x;
  }

  Point d_{not_a_number, not_a_number};
  Point e_ = d_;
};

}  // namespace

Ending toms748(Run& run) { return by_bracketing(run, narrow<Toms748>); }

}  // namespace nadir::roots
