#include "solve/roots/bracket.hpp"

#include "solve/roots/hunt.hpp"
#include "verify/scalar.hpp"

namespace nadir {

double Bracket::moved_inside(double x) const {
  if (!std::isfinite(x) || !std::isfinite(lo().y) || !std::isfinite(hi().y)) {
    const double half = middle();
    return strictly_inside(range(), half) ? half : neighbour(lo().x, 1);
  }
  return x <= lo().x ? neighbour(lo().x, 1) : neighbour(hi().x, -1);
}

bool Bracket::try_zero() {
  if (!contains(range(), 0)) return false;
  probe(strictly_inside(range(), 0) ? 0 : neighbour(0, lo().x == 0 ? 1 : -1));
  record(steps::check);
  return true;
}

Ending Bracket::propose() const {
  const double x = has_landed() ? last_.x : best().x;
  return verify(equation.run, {.x = x,
                               .bracket = range(),
                               .reach = equation.blur_at(x),
                               .is_stationary = !equation.is_for_root()});
}

Ending by_bracketing(Run& run, Narrowing narrowing) {
  const Range domain = run.options.domain;
  if (!is_bounded(domain)) return hunt_for_root(run, narrowing);
  const Equation equation(run);
  const Point a = equation.at(domain.lo);
  const Point b = equation.at(domain.hi);
  if (opposite_signs(a.y, b.y)) {
    Bracket bracket(equation, a, b);
    narrowing(bracket);
    return bracket.propose();
  }
  std::optional<Ending> doubtful;
  for (const Point end : {a, b}) {
    if (!(std::abs(end.y) <= run.options.ftol)) continue;
    doubtful = verify(run, {end.x});
    if (doubtful->verdict.ok()) break;
  }
  if (doubtful) return *doubtful;
  if (std::isnan(a.y) || std::isnan(b.y)) {
    const double x = std::isnan(a.y) ? a.x : b.x;
    return {{Status::not_finite, "f is undefined at the end {0:g}; narrow --in{or_auto}", {x}}, x};
  }
  return {{Status::no_bracket,
           "f has the same sign at both ends ({0:.4g} and {1:.4g}); change --in{or_auto}{or_all}",
           {a.y, b.y}},
          run.f.best().x};
}

}  // namespace nadir
