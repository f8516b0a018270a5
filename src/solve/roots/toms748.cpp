// Alefeld, Potra and Shi, "Algorithm 748: enclosing zeros of continuous functions",
// ACM TOMS 21 (1995), algorithm 4.2 with mu = 0.5 and lambda = 0.7.
#include <array>

#include "solve/roots/bracket.hpp"

namespace nadir::roots {
namespace {

/// d is the end that was discarded last, and e the one before.
template <class N>
class Toms748 {
 public:
  explicit Toms748(const BracketOf<N>& /*bracket*/) {}

  Step step(BracketOf<N>& bracket) {
    if (is_nan(d_.x)) {
      enclose(bracket, secant_point(bracket.lo(), bracket.hi()));
      return steps::secant;
    }
    const N width_before = width(bracket.range());
    for (const int newton_steps : {2, 3}) {
      const N cubic = inverse_cubic(bracket);
      enclose(bracket, strictly_inside(bracket.range(), cubic)
                           ? cubic
                           : newton_on_quadratic(bracket, newton_steps));
      if (bracket.is_done()) return {"cubic"};
    }
    const PointOf<N> u = bracket.best();
    const N doubled = u.x - 2 * u.y / slope_between(bracket.lo(), bracket.hi());
    enclose(bracket, abs(doubled - u.x) <= width(bracket.range()) / 2 ? doubled : bracket.middle());
    if (bracket.is_done() || width(bracket.range()) < width_before / 2) return {"double-secant"};
    enclose(bracket, bracket.middle());
    return steps::bisection;
  }

 private:
  /// The paper's subroutine "bracket".
  void enclose(BracketOf<N>& bracket, N x) {
    const PointOf<N> lo = bracket.lo();
    const PointOf<N> hi = bracket.hi();
    const N margin = 0.7 * bracket.tolerance_at(bracket.best().x);
    const bool cramped = hi.x - lo.x <= 2 * margin || is_nan(x);
    bracket.probe(cramped ? bracket.middle() : max(lo.x + margin, min(x, hi.x - margin)));
    e_ = d_;
    d_ = bracket.lo().x == lo.x ? hi : lo;
  }

  /// By Neville's scheme; not finite unless the four values are known and distinct.
  [[nodiscard]] N inverse_cubic(const BracketOf<N>& bracket) const {
    std::array p = {bracket.lo(), bracket.hi(), d_, e_};
    for (std::size_t span = 1; span < p.size(); ++span) {
      for (std::size_t i = 0; i + span < p.size(); ++i) {
        p[i].x = p[i].x + (p[i + 1].x - p[i].x) * (p[i].y / (p[i].y - p[i + span].y));
      }
    }
    return p[0].x;
  }

  [[nodiscard]] N newton_on_quadratic(const BracketOf<N>& bracket, int newton_steps) const {
    const PointOf<N> a = bracket.lo();
    const PointOf<N> b = bracket.hi();
    const N slope = slope_between(a, b);
    const N bend = (slope_between(b, d_) - slope) / (d_.x - a.x);
    if (bend == 0 || !is_finite(bend)) return secant_point(a, b);
    N x = opposite_signs(bend, a.y) ? b.x : a.x;
    for (int i = 0; i < newton_steps; ++i) {
      x = x - (a.y + (slope + bend * (x - b.x)) * (x - a.x)) / (slope + bend * (2 * x - a.x - b.x));
    }
    return x;
  }

  PointOf<N> d_{not_a_number, not_a_number};
  PointOf<N> e_ = d_;
};

}  // namespace

extern constexpr ScalarSolver toms748 = bracketing<Toms748>();

}  // namespace nadir::roots
