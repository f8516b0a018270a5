// How each kind of operation passes on what is known of its operands over a box.
#pragma once

#include "number/enclosure.hpp"
#include "number/series.hpp"

namespace nadir::rules {

/// What is wrong with a function inside its range of arguments.
enum class Flaw { none, steep_at_zero, tangent_poles, gamma_poles };

struct Domain {
  Range range;
  bool closed;  ///< The function has values at the ends of the range.
  Flaw flaw = Flaw::none;
};

template <class I>
EnclosureOf<I> nowhere(std::size_t order) {
  return {TaylorOf<I>::constant(I::whole(), order), Regularity::undefined};
}

/// A value whose slope could be anything.
template <class I>
EnclosureOf<I> wild(const I& value, std::size_t order, Regularity regularity) {
  return {order == 0 ? TaylorOf<I>{{value}, 0} : TaylorOf<I>{{value, I::whole()}, order},
          regularity};
}

/// Clips `u` to the domain, and says what that does to a function of it.
template <class I>
Regularity clip(I& u, const Domain& domain) {
  const I allowed(domain.range.lo, domain.range.hi);
  if (!overlap(u, allowed)) return Regularity::undefined;
  const bool inside = allowed.holds(u);
  u = intersection(u, allowed);
  const bool at_edge =
      u.holds(domain.range.lo) || (std::isfinite(domain.range.hi) && u.holds(domain.range.hi));
  if (at_edge && !domain.closed)
    return u.is_point() ? Regularity::undefined : Regularity::partly_defined;
  return !inside ? Regularity::clipped : at_edge ? Regularity::kinked : Regularity::smooth;
}

/// Where the function is not smooth, only its value and slope mean anything.
template <class I>
EnclosureOf<I> composed(TaylorOf<I> outer, const TaylorOf<I>& inner, Regularity regularity) {
  if (regularity == Regularity::kinked && inner.size() == 1) regularity = Regularity::smooth;
  if (regularity != Regularity::smooth && outer.size() > 2) outer.terms.resize(2);
  EnclosureOf<I> result{compose(outer, inner), regularity};
  // An infinite slope times a slope of 0 could be anything: that of cbrt(x^3) at 0 is 1.
  if (regularity != Regularity::smooth && inner.size() > 1 && inner[1].is_zero() &&
      !outer[1].is_bounded())
    result.series.terms[1] = I::whole();
  return result;
}

/// A function that is level but for its steps, and has the range `value` over u.
template <class I>
EnclosureOf<I> stepwise(const I& value, bool holds_a_step, const EnclosureOf<I>& u) {
  const bool fixed = u.series.size() == 1 && value.is_point();
  // A constant hides the kinks and jumps of its argument inside the box.
  const Regularity own = holds_a_step && !fixed ? Regularity::broken : Regularity::smooth;
  return {TaylorOf<I>::constant(value, u.series.order),
          u.is_defined() ? own : worse(own, u.regularity)};
}

template <class I>
EnclosureOf<I> absolute(const TaylorOf<I>& u) {
  if (u[0].sign() != 0) return {u[0].sign() > 0 ? u : -u};
  TaylorOf<I> both = hull(u, -u);
  both.terms[0] = abs(u[0]);
  return {both, u.size() == 1 ? Regularity::smooth : Regularity::kinked};
}

/// A function that is smooth inside its domain, and whose series about an interval `expand` gives.
template <class I, class Expand>
EnclosureOf<I> smooth_function(const TaylorOf<I>& u, const Domain& domain, Expand expand) {
  I argument = u[0];
  Regularity regularity = Regularity::smooth;
  if (std::isfinite(domain.range.lo)) regularity = clip(argument, domain);
  if (regularity == Regularity::undefined) return nowhere<I>(u.order);
  if (domain.flaw == Flaw::steep_at_zero && argument.holds_zero()) regularity = Regularity::kinked;
  if (domain.flaw == Flaw::gamma_poles && holds_gamma_pole(argument)) {
    if (argument.is_point()) return nowhere<I>(u.order);
    return wild(I::whole(), u.order, Regularity::partly_defined);
  }
  if (domain.flaw == Flaw::tangent_poles && sin_cos(argument).cosine.holds_zero())
    return wild(I::whole(), u.order, Regularity::partly_defined);
  const std::size_t order = u.size() == 1 ? 0 : regularity == Regularity::smooth ? u.order : 1;
  return composed(expand(argument, order), u, regularity);
}

template <class I>
EnclosureOf<I> square_root(const TaylorOf<I>& u) {
  return smooth_function(u, {{0, infinity}, true}, [](const I& x, std::size_t order) {
    return series::root_series(sqrt(x), 2, order);
  });
}

template <class I>
EnclosureOf<I> quotient(const TaylorOf<I>& a, const TaylorOf<I>& b) {
  if (b[0].is_zero()) return nowhere<I>(a.order);
  return {a / b, b[0].holds_zero() ? Regularity::partly_defined : Regularity::smooth};
}

template <class I>
EnclosureOf<I> power(const TaylorOf<I>& u, const TaylorOf<I>& p) {
  const std::size_t order = u.size() == 1 ? 0 : u.order;
  if (p.size() == 1 && is_whole_number(p[0])) {
    const bool divides = p[0].sign() < 0 && u[0].holds_zero();
    if (divides && u[0].is_zero()) return nowhere<I>(u.order);
    return composed(series::power(u[0], p[0], order), u,
                    divides ? Regularity::partly_defined : Regularity::smooth);
  }
  // A negative base has a power only where the exponent is an integer.
  if (u[0].sign() < 0 && is_whole_number(p[0]))
    return wild(integer_power(u[0], p[0]), u.order, Regularity::broken);
  if (u[0].lower().sign() < 0 && p[0].holds_an_integer()) {
    const I size = real_power(abs(u[0]), p[0]);
    return wild(hull(size, -size), u.order, Regularity::partly_defined);
  }
  I base = u[0];
  const Regularity regularity = clip(base, {{0, infinity}, p[0].upper().sign() >= 0});
  if (regularity == Regularity::undefined) return nowhere<I>(u.order);
  if (base.holds_zero() && (p[0].sign() <= 0 || p.size() > 1)) {
    const Regularity worst = p[0].sign() > 0            ? Regularity::kinked
                             : p[0].lower().sign() == 0 ? Regularity::broken
                                                        : Regularity::partly_defined;
    const bool may_be_one = base.is_zero() && p[0].lower().sign() == 0;  // 0^0 is 1
    const I value = p[0].is_zero() ? I(1.0) : may_be_one ? I(0, 1) : real_power(base, p[0]);
    return wild(value, u.order, worse(regularity, worst));
  }
  if (p.size() == 1) return composed(series::power(base, p[0], order), u, regularity);
  const TaylorOf<I> logarithm = p * compose(series::natural_logarithm(base, order), u);
  TaylorOf<I> result = compose(series::exponential(logarithm[0], u.order), logarithm);
  if (base.is_point() && p[0].is_point())
    result.terms[0] = real_power(base, p[0]);  // exact if it can be
  return {result};
}

template <class I>
EnclosureOf<I> angle(const TaylorOf<I>& y, const TaylorOf<I>& x) {
  const I pi = I::pi();
  const auto arctangent = [](const TaylorOf<I>& u) {
    return compose(series::arctangent(u[0], u.order), u);
  };
  if (x[0].sign() > 0) return {arctangent(y / x)};
  if (y[0].sign() != 0)
    return {TaylorOf<I>::constant(pi * (0.5 * y[0].sign()), x.order) - arctangent(x / y)};
  if (y[0].is_zero() && x[0].sign() < 0) {
    return y.size() == 1 ? EnclosureOf<I>{TaylorOf<I>::constant(pi, x.order)}
                         : wild(pi, x.order, Regularity::broken);
  }
  if (y[0].is_zero() && x[0].is_zero()) return wild(I(), x.order, Regularity::broken);
  EnclosureOf<I> across_the_cut = wild(hull(pi, -pi), x.order, Regularity::broken);
  if (x.order > 0 && x[0].sign() < 0) across_the_cut.series.terms[1] = arctangent(y / x)[1];
  return across_the_cut;
}

enum class Extreme { least, greatest };

template <class I>
EnclosureOf<I> extreme(Extreme which, const EnclosureOf<I>& a, const EnclosureOf<I>& b) {
  const Regularity defined = worse(a.is_defined() ? Regularity::smooth : a.regularity,
                                   b.is_defined() ? Regularity::smooth : b.regularity);
  if (a.value() < b.value() || b.value() < a.value()) {
    const EnclosureOf<I>& chosen = (a.value() < b.value()) == (which == Extreme::least) ? a : b;
    return {chosen.series, worse(chosen.regularity, defined)};
  }
  TaylorOf<I> both = hull(a.series, b.series);
  both.terms[0] = which == Extreme::least ? min(a.value(), b.value()) : max(a.value(), b.value());
  return {both, worse(worse(a.regularity, b.regularity),
                      both.size() == 1 ? Regularity::smooth : Regularity::kinked)};
}

/// Which outcomes a condition can have over the box.
struct Truth {
  bool can_hold, can_fail;

  Truth operator!() const { return {can_fail, can_hold}; }
};

template <class I>
Truth truth_of(const EnclosureOf<I>& a) {
  return {!a.value().is_zero() || !a.is_defined(), a.value().holds_zero() && !a.is_undefined()};
}

/// As on doubles, a comparison with an undefined value is false.
template <class I>
Truth where_defined(Truth truth, const EnclosureOf<I>& a, const EnclosureOf<I>& b) {
  return {truth.can_hold && !a.is_undefined() && !b.is_undefined(),
          truth.can_fail || !a.is_defined() || !b.is_defined()};
}

template <class I>
Truth equality(const EnclosureOf<I>& a, const EnclosureOf<I>& b) {
  const I& u = a.value();
  const I& v = b.value();
  return where_defined({overlap(u, v), !(u <= v && v <= u)}, a, b);
}

/// 1 where a condition on a and b holds, and 0 where it fails. One that holds all over a box may
/// still fail just beside it, as x == 0 does.
template <class I>
EnclosureOf<I> indicator(Truth truth, const EnclosureOf<I>& a, const EnclosureOf<I>& b) {
  const auto is_at_a_jump = [](const EnclosureOf<I>& u) {
    return u.regularity == Regularity::broken && u.value().is_point();
  };
  const bool moves = a.series.size() > 1 || b.series.size() > 1;
  const bool may_turn =
      (overlap(a.value(), b.value()) && moves) || is_at_a_jump(a) || is_at_a_jump(b);
  const bool is_steady =
      truth.can_hold != truth.can_fail && (!may_turn || a.is_undefined() || b.is_undefined());
  return {TaylorOf<I>::constant(I(truth.can_fail ? 0 : 1, truth.can_hold ? 1 : 0), a.series.order),
          is_steady ? Regularity::smooth : Regularity::broken};
}

/// As an operand of `&&`, `||` or a conditional: 1 where it is not 0.
template <class I>
EnclosureOf<I> as_condition(const EnclosureOf<I>& a) {
  const EnclosureOf<I> zero{TaylorOf<I>::constant(0.0, a.series.order)};
  return indicator(truth_of(a), a, zero);
}

template <class I>
EnclosureOf<I> conjunction(const EnclosureOf<I>& a, const EnclosureOf<I>& b) {
  for (const EnclosureOf<I>* one : {&a, &b}) {
    if (one->is_smooth() && one->value().is_zero()) return *one;
  }
  return {a.series * b.series, worse(a.regularity, b.regularity)};
}

template <class I>
EnclosureOf<I> negation(const EnclosureOf<I>& a) {
  return {TaylorOf<I>::constant(1.0 - a.value(), a.series.order), a.regularity};
}

template <class I>
EnclosureOf<I> choice(const EnclosureOf<I>& condition, const EnclosureOf<I>& then,
                      const EnclosureOf<I>& otherwise) {
  const Truth truth = truth_of(condition);
  if (truth.can_hold != truth.can_fail) {
    const EnclosureOf<I>& taken = truth.can_hold ? then : otherwise;
    if (condition.is_smooth() || taken.is_undefined()) return taken;
    // The other branch begins at the very edge of the box, and its slope may be f's there.
    const EnclosureOf<I>& other = truth.can_hold ? otherwise : then;
    const Regularity regularity = worse(taken.regularity, Regularity::broken);
    if (!other.is_defined()) return wild(taken.value(), taken.series.order, regularity);
    return {series::with_value(hull(then.series, otherwise.series), taken.value()), regularity};
  }
  if (then.is_undefined() && otherwise.is_undefined()) return then;
  if (then.is_undefined()) return {otherwise.series, Regularity::partly_defined};
  if (otherwise.is_undefined()) return {then.series, Regularity::partly_defined};
  return {hull(then.series, otherwise.series),
          worse(worse(then.regularity, otherwise.regularity), Regularity::broken)};
}

}  // namespace nadir::rules
