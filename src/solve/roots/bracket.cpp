#include "solve/roots/bracket.hpp"

#include "solve/roots/hunt.hpp"
#include "solve/roots/judge.hpp"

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

Ending by_bracketing(Run& run, Narrowing narrowing) {
  const Range domain = run.options.domain;
  if (!is_bounded(domain)) return hunt_for_root(run, narrowing);
  const Equation equation(run);
  const Point a = equation.at(domain.lo);
  const Point b = equation.at(domain.hi);
  if (opposite_signs(a.y, b.y)) {
    Bracket bracket(equation, a, b);
    narrowing(bracket);
    return judge_crossing(bracket);
  }
  std::optional<Ending> doubtful;
  for (const Point end : {a, b}) {
    if (!(std::abs(end.y) <= run.options.ftol)) continue;
    doubtful = judge_small_value(run, end);
    if (doubtful->verdict.ok()) return *doubtful;
  }
  if (doubtful) return *doubtful;
  if (std::isnan(a.y) || std::isnan(b.y)) {
    const double x = std::isnan(a.y) ? a.x : b.x;
    return {{Status::not_finite,
             "f is undefined at the end {0:g}; narrow --in, or use -m auto, which steps round it",
             {x}},
            x};
  }
  return {{Status::no_bracket,
           "f has the same sign at both ends ({0:.4g} and {1:.4g}); change --in, or use -m auto "
           "or --all, which look inside",
           {a.y, b.y}},
          run.f.best().x};
}

}  // namespace nadir
