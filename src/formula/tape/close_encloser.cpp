#include "formula/tape/close_encloser.hpp"

#include <functional>
#include <utility>

#include "base/wide_registers.hpp"
#include "formula/functions/operation.hpp"
#include "formula/tape/encloser.hpp"

namespace nadir {
namespace {

template <std::size_t Size>
using Coefficients = std::array<Ball, Size>;

template <std::size_t Size>
Coefficients<Size> product_of(const Coefficients<Size>& a, const Coefficients<Size>& b) {
  Coefficients<Size> both;
  for (std::size_t k = 0; k < Size; ++k) {
    both[k] = a[0] * b[k];
    for (std::size_t i = 1; i <= k; ++i) both[k] = both[k] + a[i] * b[k - i];
  }
  return both;
}

/// The chain rule. `outer` has a function's coefficients about the value of `inner`.
template <std::size_t Size>
Coefficients<Size> chained(const Coefficients<3>& outer, const Coefficients<Size>& inner) {
  Coefficients<Size> both;
  both[0] = outer[0];
  // Most inner slopes are 1, and a product by that is not rounded.
  if constexpr (Size > 1) both[1] = product(outer[1], inner[1], inner[1].middle == 1 ? 0 : 0.5);
  if constexpr (Size > 2) both[2] = outer[2] * (inner[1] * inner[1]) + outer[1] * inner[2];
  return both;
}

/// The coefficients of a function about the value of its argument at the point, and over the box.
struct Outer {
  Coefficients<3> at, over;
};

constexpr auto library_ulps = static_cast<double>(Ulps::few);
constexpr Ball one_half{0.5};

Coefficients<3> square_about(Ball u) { return {u * u, twice(u), Ball{1}}; }

Coefficients<3> inverse_about(Ball u) {
  const Ball value = inverse(u);
  const Ball squared = value * value;
  return {value, -squared, squared * value};
}

/// How far `over` reaches from the middle of `at`.
double reach_of(Ball over, Ball at) { return std::abs(over.middle - at.middle) + over.radius; }

/// Within r of its argument, a wave moves by at most r times its slope, plus r^2.
Outer wave_near(Ball at, Ball over, double value, double slope) {
  const auto within = [&](double r) {
    const Ball height = Ball::rounded(value, r * (std::abs(slope) + r), library_ulps);
    return Coefficients<3>{height, Ball::rounded(slope, r * (std::abs(value) + r), library_ulps),
                           -height * one_half};
  };
  return {within(at.radius), within(reach_of(over, at))};
}

/// exp(r) - 1 is at most r (1 + r) while r is at most 1.
Outer exponential_near(Ball at, Ball over, double value) {
  const auto within = [value](double r) {
    const double if_too_far = r <= 1 ? 0 : infinity;
    const Ball power = Ball::rounded(value, value * r * (1 + r) + if_too_far, library_ulps);
    return Coefficients<3>{power, power, power * one_half};
  };
  return {within(at.radius), within(reach_of(over, at))};
}

template <std::size_t Order>
CloseTerms<Order> composition(const Outer& outer, const CloseTerms<Order>& inner) {
  return {chained(outer.at, inner.at), chained(outer.over, inner.over)};
}

template <std::size_t Order>
CloseTerms<Order> inverse(const CloseTerms<Order>& u) {
  return composition({inverse_about(u.at[0]), inverse_about(u.over[0])}, u);
}

template <std::size_t Order, class Combine>
CloseTerms<Order> termwise(CloseTerms<Order> a, const CloseTerms<Order>& b, Combine combine) {
  for (std::size_t k = 0; k <= Order; ++k) a.at[k] = combine(a.at[k], b.at[k]);
  for (std::size_t k = 0; k <= Order + 1; ++k) a.over[k] = combine(a.over[k], b.over[k]);
  return a;
}

template <std::size_t Order>
CloseTerms<Order> operator-(const CloseTerms<Order>& a) {
  return termwise(a, a, [](Ball p, Ball) { return -p; });
}
template <std::size_t Order>
CloseTerms<Order> operator+(const CloseTerms<Order>& a, const CloseTerms<Order>& b) {
  return termwise(a, b, std::plus());
}
template <std::size_t Order>
CloseTerms<Order> operator*(const CloseTerms<Order>& a, const CloseTerms<Order>& b) {
  return {product_of(a.at, b.at), product_of(a.over, b.over)};
}
template <std::size_t Order>
CloseTerms<Order> operator+(CloseTerms<Order> a, Ball constant) {
  a.at[0] = a.at[0] + constant;
  a.over[0] = a.over[0] + constant;
  return a;
}
template <std::size_t Order>
CloseTerms<Order> operator*(const CloseTerms<Order>& a, Ball constant) {
  return termwise(a, a, [constant](Ball p, Ball) { return p * constant; });
}
template <std::size_t Order>
CloseTerms<Order> operator+(Ball constant, const CloseTerms<Order>& b) {
  return b + constant;
}
template <std::size_t Order>
CloseTerms<Order> operator*(Ball constant, const CloseTerms<Order>& b) {
  return b * constant;
}

}  // namespace

template <std::size_t Rows>
CloseEncloserOf<Rows>::CloseEncloserOf(const Tape& tape)
    : tape_(tape), codes_(quick_codes(tape)), slots_(tape.varies.size()) {
  for (const Literal& literal : tape.literals) {
    const Ball value = Ball::around(enclosed<FastInterval>(literal));
    for (std::size_t row = 0; row < Rows; ++row) slots_[literal.slot].at[0].set(row, value);
  }
  slots_[0].at[1].middles.fill(1);
  slots_[0].over[1].middles.fill(1);
}

template <std::size_t Rows>
bool CloseEncloserOf<Rows>::run_fixed(std::size_t row) {
  const auto operand = [&](Slot slot) {
    return EnclosureOf<FastInterval>{
        TaylorOf<FastInterval>::constant(slots_[slot].at[0][row].ends(), 0)};
  };
  return std::ranges::all_of(tape_.fixed, [&](const Node& node) {
    const auto found = node.op->enclose(operand(node.a), operand(node.b), operand(node.c));
    slots_[node.out].at[0].set(row, Ball::around(found.value()));
    return found.is_defined();
  });
}

template <std::size_t Rows>
template <std::size_t Order>
bool CloseEncloserOf<Rows>::run_rule(const Node& node, std::size_t row) {
  // A radius that is not finite may stand for a pole, which a rule such as that of u^0 would hide.
  bool are_finite = true;
  const auto apply = [&](auto part, std::size_t order) {
    const auto operand = [&](Slot slot) {
      auto series = TaylorOf<FastInterval>::constant(slots_[slot].at[0][row].ends(), order);
      if (tape_.varies[slot] != 0) {
        series.terms.resize(order + 1);
        for (std::size_t k = 0; k <= order; ++k)
          series.terms[k] = (slots_[slot].*part)[k][row].ends();
        are_finite = are_finite && series.terms[0].is_bounded();
      }
      return EnclosureOf<FastInterval>{series};
    };
    const auto found = node.op->enclose(operand(node.a), operand(node.b), operand(node.c));
    for (std::size_t k = 0; k <= order; ++k)
      (slots_[node.out].*part)[k].set(row, Ball::around(found.series[k]));
    return found.is_smooth() && are_finite;
  };
  return apply(&Lanes::over, Order + 1) && apply(&Lanes::at, Order);
}

template <std::size_t Rows>
template <std::size_t Order>
void CloseEncloserOf<Rows>::run_node(QuickCode code, const Node& node) {
  const Lanes& a = slots_[node.a];
  const Lanes& b = slots_[node.b];
  const auto terms_of = [](const Lanes& lanes, std::size_t row) {
    return lanes.template get<Order>(row);
  };
  const auto each_row = [&](auto rule) {
    [&rule](Lanes* __restrict out) {
      for (std::size_t row = 0; row < Rows; ++row) out->set(row, rule(row));
    }(&slots_[node.out]);
  };
  const auto binary = [&](auto rule) {
    if (tape_.varies[node.a] == 0) {
      each_row([&](std::size_t row) { return rule(a.at[0][row], terms_of(b, row)); });
    } else if (tape_.varies[node.b] == 0) {
      each_row([&](std::size_t row) { return rule(terms_of(a, row), b.at[0][row]); });
    } else {
      each_row([&](std::size_t row) { return rule(terms_of(a, row), terms_of(b, row)); });
    }
  };
  const auto compose = [&](auto outer_near) {
    each_row([&](std::size_t row) {
      return composition(outer_near(a.at[0][row], a.over[0][row], row), terms_of(a, row));
    });
  };
  // The C library has a loop of its own, so that the others can use vector instructions.
  const std::array<double, Rows>& arguments = a.at[0].middles;
  std::array<double, Rows> values;
  std::array<double, Rows> slopes;

  switch (code) {
    case QuickCode::negate: return each_row([&](std::size_t row) { return -terms_of(a, row); });
    case QuickCode::add: return binary([](const auto& p, const auto& q) { return p + q; });
    case QuickCode::subtract: return binary([](const auto& p, const auto& q) { return p + -q; });
    case QuickCode::multiply: return binary([](const auto& p, const auto& q) { return p * q; });
    case QuickCode::divide:
      return binary([](const auto& p, const auto& q) { return p * inverse(q); });
    case QuickCode::square:
      return compose([](Ball at, Ball over, auto) {
        return Outer{square_about(at), square_about(over)};
      });
    case QuickCode::sine:
    case QuickCode::cosine:
      for (std::size_t row = 0; row < Rows; ++row) {
        const double sine = std::sin(arguments[row]);
        const double cosine = std::cos(arguments[row]);
        values[row] = code == QuickCode::sine ? sine : cosine;
        slopes[row] = code == QuickCode::sine ? cosine : -sine;
      }
      return compose([&](Ball at, Ball over, auto row) {
        return wave_near(at, over, values[row], slopes[row]);
      });
    case QuickCode::exponential:
      for (std::size_t row = 0; row < Rows; ++row) values[row] = std::exp(arguments[row]);
      return compose(
          [&](Ball at, Ball over, auto row) { return exponential_near(at, over, values[row]); });
    case QuickCode::other: break;
  }
  for (std::size_t row = 0; row < Rows; ++row)
    has_terms_[row] = has_terms_[row] && run_rule<Order>(node, row);
}

template <std::size_t Rows>
void CloseEncloserOf<Rows>::run(std::size_t order) {
  order_ = order;
  has_terms_ = std::exchange(is_placed_, {});
  for (std::size_t row = 0; row < Rows && !tape_.fixed.empty(); ++row)
    has_terms_[row] = has_terms_[row] && run_fixed(row);
  const auto run_nodes = [&]() __attribute__((flatten)) {
    for (std::size_t i = 0; i < codes_.size(); ++i)
      order == 0 ? run_node<0>(codes_[i], tape_.varying[i])
                 : run_node<1>(codes_[i], tape_.varying[i]);
  };
  if constexpr (Rows == 1) {
    run_nodes();
  } else {
    in_wide_registers(run_nodes);
  }
}

template class CloseEncloserOf<1>;
template class CloseEncloserOf<rows_enclosed_at_once>;

}  // namespace nadir
