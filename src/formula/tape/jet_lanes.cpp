#include "formula/tape/jet_lanes.hpp"

#include "base/wide_registers.hpp"
#include "formula/functions/operation.hpp"
#include "number/plain_kernels.hpp"

namespace nadir {
namespace {

/// The chain rule. `outer` is taken at the value of `inner`.
Jet composed(Jet outer, Jet inner) {
  return {outer.f, outer.df * inner.df, outer.df * inner.d2f + outer.d2f * inner.df * inner.df};
}

}  // namespace

JetLanes::JetLanes(const Tape& tape, std::size_t order, std::size_t most_rows)
    : tape_(tape),
      order_(order),
      most_rows_(most_rows),
      codes_(quick_codes(tape)),
      lanes_(tape.varies.size() * (order + 1) * most_rows) {
  for (const Node& node : tape.varying) {
    for (const Slot slot : {node.a, node.b}) {
      if (tape.varies[slot] == 0 && std::ranges::count(constants_, slot) == 0)
        constants_.push_back(slot);
    }
  }
  std::fill_n(lane(0, 1), most_rows, 1.0);
}

bool JetLanes::suits(const Tape& tape) {
  return std::ranges::all_of(tape.varying, [](const Node& node) {
    return node.loop == nullptr && node.op->arity < 3 && node.op->all_partials == nullptr;
  });
}

template <std::size_t Order, class Rule>
void JetLanes::apply(const Node& node, std::size_t count, Rule rule) {
  const auto jet_at = [stride = most_rows_](const double* first) {
    return Jet{first[0], first[stride], Order > 1 ? first[2 * stride] : 0};
  };
  const auto loop = [&](const double* __restrict a, const double* __restrict b,
                        double* __restrict f, double* __restrict df, double* __restrict d2f) {
    for (std::size_t i = 0; i < count; ++i) {
      const Jet out = rule(jet_at(a + i), jet_at(b + i));
      f[i] = out.f;
      df[i] = out.df;
      if constexpr (Order > 1) d2f[i] = out.d2f;
    }
  };
  loop(lane(node.a, 0), lane(node.b, 0), lane(node.out, 0), lane(node.out, 1),
       Order > 1 ? lane(node.out, 2) : nullptr);
}

Jet JetLanes::by_table(const Node& node, Jet a, Jet b) const {
  const double f = node.op->value(a.f, b.f, a.f);
  Partials<double> by = node.op->partials(a.f, b.f, f);
  if (tape_.varies[node.a] == 0) by.a = by.aa = by.ab = 0;
  if (tape_.varies[node.b] == 0) by.b = by.bb = by.ab = 0;
  return {f, by.a * a.df + by.b * b.df,
          by.a * a.d2f + by.b * b.d2f + by.aa * a.df * a.df + 2 * (by.ab * a.df * b.df) +
              by.bb * b.df * b.df};
}

/// `kernel` gives a function with its derivatives, for arguments up to `most` in size.
template <std::size_t Order, class Kernel>
void JetLanes::by_kernel(const Node& node, std::size_t count, double most, Kernel kernel) {
  std::size_t beyond = 0;
  apply<Order>(node, count, [&](Jet a, Jet) {
    beyond += std::abs(a.f) <= most ? 0U : 1U;
    return composed(kernel(a.f), a);
  });
  if (beyond == 0) return;
  apply<Order>(node, count, [&](Jet a, Jet b) {
    return std::abs(a.f) <= most ? composed(kernel(a.f), a) : by_table(node, a, b);
  });
}

template <std::size_t Order>
void JetLanes::run_nodes(std::size_t count) {
  for (std::size_t k = 0; k < codes_.size(); ++k) {
    const Node& node = tape_.varying[k];
    const auto each = [&](auto rule) { apply<Order>(node, count, rule); };
    switch (codes_[k]) {
      case QuickCode::negate: each([](Jet a, Jet) { return Jet{-a.f, -a.df, -a.d2f}; }); break;
      case QuickCode::add:
        each([](Jet a, Jet b) { return Jet{a.f + b.f, a.df + b.df, a.d2f + b.d2f}; });
        break;
      case QuickCode::subtract:
        each([](Jet a, Jet b) { return Jet{a.f - b.f, a.df - b.df, a.d2f - b.d2f}; });
        break;
      case QuickCode::multiply:
        each([](Jet a, Jet b) {
          return Jet{a.f * b.f, b.f * a.df + a.f * b.df,
                     b.f * a.d2f + a.f * b.d2f + 2 * (a.df * b.df)};
        });
        break;
      case QuickCode::divide:
        each([](Jet a, Jet b) {
          const double f = a.f / b.f;
          const double df = (a.df - f * b.df) / b.f;
          return Jet{f, df, (a.d2f - 2 * (df * b.df) - f * b.d2f) / b.f};
        });
        break;
      case QuickCode::square:
        each([](Jet a, Jet) { return composed({a.f * a.f, 2 * a.f, 2}, a); });
        break;
      case QuickCode::sine:
        by_kernel<Order>(node, count, kernels::most_for_waves, [](double x) {
          const auto [sine, cosine] = kernels::wave(x);
          return Jet{sine, cosine, -sine};
        });
        break;
      case QuickCode::cosine:
        by_kernel<Order>(node, count, kernels::most_for_waves, [](double x) {
          const auto [sine, cosine] = kernels::wave(x);
          return Jet{cosine, -sine, -cosine};
        });
        break;
      case QuickCode::exponential:
        by_kernel<Order>(node, count, kernels::most_for_exp, [](double x) {
          const double power = kernels::exponential(x);
          return Jet{power, power, power};
        });
        break;
      case QuickCode::other: each([&](Jet a, Jet b) { return by_table(node, a, b); });
    }
  }
}

void JetLanes::run(std::size_t count) {
  in_wide_registers([&] { order_ == 1 ? run_nodes<1>(count) : run_nodes<2>(count); });
}

}  // namespace nadir
