#include "interval/enclosure.hpp"

#include <algorithm>

#include "interval/elementary.hpp"
#include "interval/expansions.hpp"

namespace nadir {
namespace {

Enclosure nowhere(std::size_t order) {
  return {Taylor::constant(Interval::whole(), order), Regularity::undefined};
}

/// A value whose slope could be anything.
Enclosure wild(const Interval& value, std::size_t order, Regularity regularity) {
  return {order == 0 ? Taylor{{value}, 0} : Taylor{{value, Interval::whole()}, order}, regularity};
}

/// Where a function is defined, and whether it has values at the ends of that range.
struct Domain {
  Range range;
  bool closed;
};

Domain domain_of(Op op) {
  switch (op) {
    case Op::sqrt: return {{0, infinity}, true};
    case Op::log:
    case Op::log2:
    case Op::log10: return {{0, infinity}, false};
    case Op::log1p: return {{-1, infinity}, false};
    case Op::asin:
    case Op::acos: return {{-1, 1}, true};
    case Op::acosh: return {{1, infinity}, true};
    case Op::atanh: return {{-1, 1}, false};
    default: return {whole_line, true};
  }
}

/// Clips `u` to the domain, and says what that does to a function of it.
Regularity clip(Interval& u, Domain domain) {
  const Interval allowed(domain.range.lo, domain.range.hi);
  if (!overlap(u, allowed)) return Regularity::undefined;
  const bool inside = allowed.holds(u);
  u = intersection(u, allowed);
  const bool at_edge =
      u.holds(domain.range.lo) || (std::isfinite(domain.range.hi) && u.holds(domain.range.hi));
  if (at_edge && !domain.closed)
    return u.is_point() ? Regularity::undefined : Regularity::partly_defined;
  return !inside ? Regularity::partly_defined : at_edge ? Regularity::kinked : Regularity::smooth;
}

/// Where the function is not smooth, only its value and slope mean anything.
Enclosure composed(Taylor outer, const Taylor& inner, Regularity regularity) {
  if (regularity == Regularity::kinked && inner.size() == 1) regularity = Regularity::smooth;
  if (regularity != Regularity::smooth && outer.size() > 2) outer.terms.resize(2);
  return {compose(outer, inner), regularity};
}

Enclosure enclose_step(Op op, const Taylor& u) {
  const Interval& range = u[0];
  Interval value;
  bool steps = false;
  if (op == Op::sign) {
    value = Interval(range.lower().sign(), range.upper().sign());
    steps = range.holds_zero();
  } else {
    value = rising(op == Op::floor ? mpfr_rint_floor : mpfr_rint_ceil, range);
    steps = range.holds_an_integer();
  }
  const bool fixed = u.size() == 1 && value.is_point();
  return {Taylor::constant(value, u.order),
          steps && !fixed ? Regularity::broken : Regularity::smooth};
}

Enclosure enclose_abs(const Taylor& u) {
  if (u[0].sign() != 0) return {u[0].sign() > 0 ? u : -u};
  Taylor both = hull(u, -u);
  both.terms[0] = abs(u[0]);
  return {both, u.size() == 1 ? Regularity::smooth : Regularity::kinked};
}

Enclosure enclose_unary(Op op, const Taylor& u) {
  switch (op) {
    case Op::negate: return {-u};
    case Op::square: return {square(u)};
    case Op::abs: return enclose_abs(u);
    case Op::sign:
    case Op::floor:
    case Op::ceil: return enclose_step(op, u);
    default: break;
  }
  const bool is_gamma = op == Op::gamma || op == Op::lgamma;
  if (is_gamma ? holds_gamma_pole(u[0]) : op == Op::tan && sin_cos(u[0]).cosine.holds_zero()) {
    if (u[0].is_point() && is_gamma) return nowhere(u.order);
    return wild(Interval::whole(), u.order, Regularity::partly_defined);
  }
  Interval argument = u[0];
  const Domain domain = domain_of(op);
  Regularity regularity =
      std::isfinite(domain.range.lo) ? clip(argument, domain) : Regularity::smooth;
  if (regularity == Regularity::undefined) return nowhere(u.order);
  if (op == Op::cbrt && argument.holds_zero()) regularity = Regularity::kinked;
  const std::size_t order = u.size() == 1 ? 0 : regularity == Regularity::smooth ? u.order : 1;
  return composed(expand(op, argument, order), u, regularity);
}

Enclosure enclose_quotient(const Taylor& a, const Taylor& b) {
  if (b[0].is_zero()) return nowhere(a.order);
  return {a / b, b[0].holds_zero() ? Regularity::partly_defined : Regularity::smooth};
}

Enclosure enclose_power(const Taylor& u, const Taylor& p) {
  const std::size_t order = u.size() == 1 ? 0 : u.order;
  if (p.size() == 1 && p[0].is_point() && p[0].holds_an_integer()) {
    const bool divides = p[0].sign() < 0 && u[0].holds_zero();
    if (divides && u[0].is_zero()) return nowhere(u.order);
    return composed(expand_power(u[0], p[0], order), u,
                    divides ? Regularity::partly_defined : Regularity::smooth);
  }
  // A negative base has a power only where the exponent is an integer.
  if (u[0].lower().sign() < 0 && p[0].holds_an_integer()) {
    const Interval size = real_power(abs(u[0]), p[0]);
    return wild(hull(size, -size), u.order, Regularity::partly_defined);
  }
  Interval base = u[0];
  const Regularity regularity = clip(base, {{0, infinity}, p[0].upper().sign() >= 0});
  if (regularity == Regularity::undefined) return nowhere(u.order);
  if (base.holds_zero() && (p[0].sign() <= 0 || p.size() > 1)) {
    const Regularity worst = p[0].sign() > 0            ? Regularity::kinked
                             : p[0].lower().sign() == 0 ? Regularity::broken
                                                        : Regularity::partly_defined;
    const bool may_be_one = base.is_zero() && p[0].lower().sign() == 0;  // 0^0 is 1
    const Interval value = p[0].is_zero() ? Interval(1.0)
                           : may_be_one   ? Interval(0, 1)
                                          : real_power(base, p[0]);
    return wild(value, u.order, std::max(regularity, worst));
  }
  if (p.size() == 1) return composed(expand_power(base, p[0], order), u, regularity);
  const Taylor logarithm = p * compose(expand(Op::log, base, order), u);
  Taylor series = compose(expand(Op::exp, logarithm[0], u.order), logarithm);
  if (base.is_point() && p[0].is_point())
    series.terms[0] = real_power(base, p[0]);  // exact if it can be
  return {series};
}

Enclosure enclose_angle(const Taylor& y, const Taylor& x) {
  const Interval pi = Interval::pi();
  const auto arctangent = [](const Taylor& u) {
    return compose(expand(Op::atan, u[0], u.order), u);
  };
  if (x[0].sign() > 0) return {arctangent(y / x)};
  if (y[0].sign() != 0)
    return {Taylor::constant(pi * (0.5 * y[0].sign()), x.order) - arctangent(x / y)};
  if (y[0].is_zero() && x[0].sign() < 0) {
    return y.size() == 1 ? Enclosure{Taylor::constant(pi, x.order)}
                         : wild(pi, x.order, Regularity::broken);
  }
  Enclosure across_the_cut = wild(hull(pi, -pi), x.order, Regularity::broken);
  if (x.order > 0 && x[0].sign() < 0) across_the_cut.series.terms[1] = arctangent(y / x)[1];
  return across_the_cut;
}

Enclosure enclose_extreme(Op op, const Enclosure& a, const Enclosure& b) {
  const Regularity defined =
      a.is_defined() && b.is_defined() ? Regularity::smooth : Regularity::partly_defined;
  if (a.value() < b.value() || b.value() < a.value()) {
    const Enclosure& chosen = (a.value() < b.value()) == (op == Op::min) ? a : b;
    return {chosen.series, std::max(chosen.regularity, defined)};
  }
  Taylor both = hull(a.series, b.series);
  both.terms[0] = op == Op::min ? min(a.value(), b.value()) : max(a.value(), b.value());
  return {both, std::max({a.regularity, b.regularity,
                          both.size() == 1 ? Regularity::smooth : Regularity::kinked})};
}

/// Which outcomes a condition can have over the box.
struct Truth {
  bool can_hold, can_fail;
};

Truth truth_of(const Enclosure& a) {
  return {!a.value().is_zero() || !a.is_defined(), a.value().holds_zero() && !a.is_undefined()};
}

Truth compare(Op op, const Enclosure& a, const Enclosure& b) {
  if (op == Op::both || op == Op::either) {
    const Truth p = truth_of(a);
    const Truth q = truth_of(b);
    return op == Op::both ? Truth{p.can_hold && q.can_hold, p.can_fail || q.can_fail}
                          : Truth{p.can_hold || q.can_hold, p.can_fail && q.can_fail};
  }
  const Interval& u = a.value();
  const Interval& v = b.value();
  Truth truth = op == Op::less         ? Truth{!(v <= u), !(u < v)}
                : op == Op::less_equal ? Truth{!(v < u), !(u <= v)}
                                       : Truth{overlap(u, v), !(u <= v && v <= u)};
  if (a.is_undefined() || b.is_undefined()) truth.can_hold = false;
  if (!a.is_defined() || !b.is_defined()) truth.can_fail = true;
  return op == Op::not_equal ? Truth{truth.can_fail, truth.can_hold} : truth;
}

Enclosure enclose_test(Op op, const Enclosure& a, const Enclosure& b) {
  const Truth truth = compare(op, a, b);
  const bool decided = truth.can_hold != truth.can_fail;
  return {
      Taylor::constant(Interval(truth.can_fail ? 0 : 1, truth.can_hold ? 1 : 0), a.series.order),
      decided ? Regularity::smooth : Regularity::broken};
}

Enclosure enclose_choice(Truth truth, const Enclosure& then, const Enclosure& otherwise) {
  if (!truth.can_fail) return then;
  if (!truth.can_hold) return otherwise;
  if (then.is_undefined() && otherwise.is_undefined()) return then;
  if (then.is_undefined()) return {otherwise.series, Regularity::partly_defined};
  if (otherwise.is_undefined()) return {then.series, Regularity::partly_defined};
  return {hull(then.series, otherwise.series),
          std::max({then.regularity, otherwise.regularity, Regularity::broken})};
}

Enclosure enclose_arithmetic(Op op, const Taylor& a, const Taylor& b) {
  switch (op) {
    case Op::add: return {a + b};
    case Op::subtract: return {a - b};
    case Op::multiply: return {a * b};
    case Op::divide: return enclose_quotient(a, b);
    case Op::power: return enclose_power(a, b);
    case Op::atan2: return enclose_angle(a, b);
    case Op::hypot: return enclose_unary(Op::sqrt, square(a) + square(b));
    default: return enclose_unary(op, a);
  }
}

}  // namespace

Enclosure enclose(Op op, const Enclosure& a, const Enclosure& b, const Enclosure& c) {
  if (op == Op::select) return enclose_choice(truth_of(a), b, c);
  if (is_test(op)) return enclose_test(op, a, b);
  if (a.is_undefined() || b.is_undefined()) return nowhere(a.series.order);
  if (op == Op::min || op == Op::max) return enclose_extreme(op, a, b);
  Enclosure result = enclose_arithmetic(op, a.series, b.series);
  const bool is_step = op == Op::sign || op == Op::floor || op == Op::ceil;
  if (is_step && result.is_smooth() && a.is_defined()) return result;  // a constant hides all kinks
  result.regularity = std::max({result.regularity, a.regularity, b.regularity});
  return result;
}

}  // namespace nadir
