// Runs the tape over `Growth`, with the derivative carried forward beside each value.
#include "formula/tape/tails.hpp"

#include "formula/functions/operation.hpp"
#include "number/growth.hpp"

namespace nadir {
namespace {

struct Tail {
  Growth value, slope;
  std::vector<Interval> polynomial = {};  ///< Its coefficients in t, if it is one.
};

/// The coefficients in t of each part of the formula that is a polynomial of low degree; x is t
/// times `side`.
std::vector<std::vector<Interval>> polynomials_of(Encloser& f, int side) {
  constexpr std::size_t highest_degree = 6;
  const Tape& tape = f.tape();
  Encloser::Slots& slots = f.prepare(0.0, highest_degree + 1);
  slots[0].series.terms[1] = 1.0 * side;
  std::vector<std::vector<Interval>> found(slots.size());
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (i == 0 || tape.varies[i] == 0) found[i] = slots[i].series.terms;
  }
  for (const Node& node : tape.varying) {
    const Interval& second = slots[node.b].value();
    const bool by_constant = tape.varies[node.b] == 0;
    const bool keeps_polynomials = node.op == &operators::power
                                       ? by_constant && second.is_point() &&
                                             second.holds_an_integer() && second.sign() > 0 &&
                                             second <= highest_degree
                                       : node.op->nature == Nature::arithmetic &&
                                             (node.op != &operators::divide || by_constant);
    if (!keeps_polynomials || found[node.a].empty() || found[node.b].empty()) continue;
    Encloser::run(node, slots);
    // A series stores no term beyond its degree, unless it was cut off at its order.
    if (slots[node.out].is_smooth() && slots[node.out].series.size() <= highest_degree + 1)
      found[node.out] = slots[node.out].series.terms;
  }
  return found;
}

class TailRunner {
 public:
  explicit TailRunner(const Interval& x) : scale_(abs(x).lower()) {}

  [[nodiscard]] Interval range(const Growth& u) const { return scale_.range(u); }

  std::optional<Tail> run(const Node& node, const Tail& a, const Tail& b, const Tail& c) {
    const Operation* op = node.op;
    const Growth minus{-1.0};
    if (op == &operators::negate) return Tail{minus * a.value, minus * a.slope};
    if (op == &operators::add) return sum(a, b);
    if (op == &operators::subtract) return sum(a, {minus * b.value, minus * b.slope});
    if (op == &operators::multiply || op == &operators::square) return product(a, b);
    if (op == &operators::divide && b.value.factor.sign() != 0) return product(a, inverse(b));
    if (op == &operators::power) {
      if (std::optional<Tail> found = power(a, b)) return found;
    }
    if (op->nature == Nature::exponential) return exponential(a);
    if (a.value.factor.sign() > 0 && op->nature == Nature::square_root) return real_power(a, 0.5);
    if (a.value.factor.sign() > 0 && op->nature == Nature::logarithm) {
      const Enclosure e{Taylor::constant(Interval::literal("e"), 0)};
      return product(logarithm(a), {{op->enclose(e, e, e).value()}, {}});
    }
    return by_intervals(*op, a, b, c);
  }

 private:
  [[nodiscard]] Tail sum(const Tail& a, const Tail& b) const {
    return {scale_.sum(a.value, b.value), scale_.sum(a.slope, b.slope)};
  }
  [[nodiscard]] Tail product(const Tail& a, const Tail& b) const {
    return {a.value * b.value, scale_.sum(a.slope * b.value, a.value * b.slope)};
  }
  static Tail inverse(const Tail& a) {
    const Growth value = reciprocal(a.value);
    return {value, Growth{-1.0} * a.slope * value * value};
  }
  Tail exponential(const Tail& a) {
    const Growth value =
        a.polynomial.empty() ? scale_.exponential(a.value) : scale_.exponential(a.polynomial);
    return {value, value * a.slope};
  }
  Tail logarithm(const Tail& a) {
    return {scale_.logarithm(a.value), a.slope * reciprocal(a.value)};
  }
  Tail real_power(const Tail& a, const Interval& exponent) {
    const Growth value = scale_.power(a.value, exponent);
    return {value, Growth{exponent} * value * a.slope * reciprocal(a.value)};
  }

  std::optional<Tail> power(const Tail& a, const Tail& b) {
    const int sign = a.value.factor.sign();
    const Interval exponent = range(b.value);
    if (!b.slope.factor.is_zero())
      return sign > 0 ? std::optional(exponential(product(b, logarithm(a)))) : std::nullopt;
    if (sign > 0) return real_power(a, exponent);
    if (sign == 0 || !exponent.is_point() || !exponent.holds_an_integer()) return std::nullopt;
    const Tail minus{{-1.0}, {}};
    const Tail size = real_power(product(minus, a), exponent);
    return is_odd(exponent) ? product(minus, size) : size;
  }

  /// Any other operation keeps the rate of its argument only if it is 0 at 0, as sin u is.
  [[nodiscard]] std::optional<Tail> by_intervals(const Operation& op, const Tail& a, const Tail& b,
                                                 const Tail& c) const {
    const auto plain = [this](const Tail& u) {
      return Enclosure{{{range(u.value), range(u.slope)}, 1}};
    };
    if (op.arity > 1) {
      const Enclosure found = op.enclose(plain(a), plain(b), plain(c));
      if (!found.is_smooth()) return std::nullopt;
      return Tail{{found.value()}, {found.series[1]}};
    }
    const auto over = [&op](const Interval& x) {
      const Enclosure u{Taylor::variable(x, 1)};
      return op.enclose(u, u, u);
    };
    const Interval argument = range(a.value);
    const Enclosure found = over(argument);
    if (!found.is_smooth()) return std::nullopt;
    const Enclosure from_zero = over(hull(argument, 0.0));
    const bool is_proportional =
        from_zero.is_smooth() && over(0.0).value().is_zero() && from_zero.series[1].sign() != 0;
    return Tail{is_proportional ? Growth{from_zero.series[1]} * a.value : Growth{found.value()},
                Growth{found.series[1]} * a.slope};
  }

  GrowthScale scale_;
};

}  // namespace

std::optional<TailBounds> over_tail(Encloser& f, const Interval& x) {
  const Tape& tape = f.tape();
  if (!(Interval(GrowthScale::least_start) <= abs(x)) || f.is_on_a_line() || !tape.loops.empty())
    return std::nullopt;
  const std::vector<std::vector<Interval>> polynomials = polynomials_of(f, x.sign());
  const Encloser::Slots& slots = f.prepare(x, 1);
  std::vector<Tail> tails;
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (tape.varies[i] == 0 && !slots[i].is_defined()) return std::nullopt;
    tails.push_back({{slots[i].value()}, {}});
  }
  tails[0] = {Growth{1.0 * x.sign()} * GrowthScale::variable(), {1.0}, polynomials[0]};
  TailRunner runner(x);
  for (const Node& node : tape.varying) {
    const std::optional<Tail> next = runner.run(node, tails[node.a], tails[node.b], tails[node.c]);
    if (!next) return std::nullopt;
    tails[node.out] = {next->value, next->slope, polynomials[node.out]};
  }
  const auto& [value, slope, polynomial] = tails[tape.result];
  const int sign = f.is_negated() ? -1 : 1;
  return TailBounds{runner.range(value) * sign, value.factor.sign() * sign,
                    slope.factor.sign() * sign};
}

}  // namespace nadir
