#include "solve/roots/bracket.hpp"

#include "solve/roots/bracket_search.hpp"
#include "verify/scalar.hpp"

namespace nadir {

template <class N>
N BracketOf<N>::moved_inside(N x) const {
  if (!is_finite(x) || !is_finite(lo().y) || !is_finite(hi().y)) {
    const N half = middle();
    return strictly_inside(range(), half) ? half : neighbour(lo().x, 1);
  }
  return x <= lo().x ? neighbour(lo().x, 1) : neighbour(hi().x, -1);
}

template <class N>
bool BracketOf<N>::try_zero() {
  if (!contains(range(), 0)) return false;
  probe(strictly_inside(range(), 0) ? N(0) : neighbour(N(0), lo().x == 0 ? 1 : -1));
  record(steps::check);
  return true;
}

template <class N>
Ending BracketOf<N>::propose() const {
  const N x = has_landed() ? last_.x : best().x;
  return verify(equation.run, {.x = x,
                               .bracket = range(),
                               .reach = equation.blur_at(x),
                               .is_stationary = !equation.is_for_root()});
}

template <class N>
Ending narrow_and_propose(RunOf<N>& run, NarrowingOf<N> narrowing) {
  const RangeOf<N> domain = run.options.domain;
  if (!is_bounded(domain)) return search_for_root(run, narrowing);
  const EquationOf<N> equation(run);
  const PointOf<N> a = equation.at(domain.lo);
  const PointOf<N> b = equation.at(domain.hi);
  if (opposite_signs(a.y, b.y)) {
    BracketOf<N> bracket(equation, a, b);
    narrowing(bracket);
    return bracket.propose();
  }
  std::optional<Ending> at_an_end;
  for (const PointOf<N>& end : {a, b}) {
    if (!(abs(end.y) <= run.options.ftol)) continue;
    at_an_end = verify(run, {end.x});
    if (at_an_end->verdict.ok()) break;
  }
  if (at_an_end) return *at_an_end;
  if (is_nan(a.y) || is_nan(b.y)) {
    const double x = as_double(is_nan(a.y) ? a.x : b.x);
    return {{Status::not_finite, "f is undefined at the end {0:g}; narrow <--in>{or_auto}", {x}},
            x};
  }
  return {{Status::no_bracket,
           "f has the same sign at both ends ({0:.4g} and {1:.4g}); change <--in>{or_auto}{or_all}",
           {as_double(a.y), as_double(b.y)}},
          as_double(run.f.best().x)};
}

template class BracketOf<double>;
template class BracketOf<Big>;
template Ending narrow_and_propose(Run&, Narrowing);
template Ending narrow_and_propose(PreciseRun&, NarrowingOf<Big>);

}  // namespace nadir
