// One run of some nodes of a tape over intervals.
#pragma once

#include <optional>
#include <vector>

#include "base/limits.hpp"
#include "formula/functions/operation.hpp"
#include "formula/tape/encloser.hpp"
#include "formula/tape/loops.hpp"

namespace nadir {

/// Most nodes are sums and products of smooth parts, and a long search runs millions. This
/// writes their series in place. False for any other node.
inline bool run_smooth_arithmetic(const Node& node, const EnclosureOf<FastInterval>& first,
                                  const EnclosureOf<FastInterval>& second,
                                  EnclosureOf<FastInterval>& out) {
  if (!first.is_smooth() || !second.is_smooth()) return false;
  const auto& a = first.series.terms;
  const auto& b = second.series.terms;
  auto& terms = out.series.terms;
  const bool subtracts = node.op == &operators::subtract;
  if (subtracts || node.op == &operators::add) {
    terms = a;
    for (std::size_t k = 0; k < b.size(); ++k) {
      const FastInterval term = subtracts ? -b[k] : b[k];
      k < a.size() ? void(terms[k] = a[k] + term) : terms.push_back(term);
    }
  } else if (node.op == &operators::multiply && (a.size() == 1 || b.size() == 1)) {
    const FastInterval factor = a.size() == 1 ? a[0] : b[0];
    terms = a.size() == 1 ? b : a;
    if (factor.is_zero()) terms.resize(1);
    for (FastInterval& term : terms) term = term * factor;
  } else {
    return false;
  }
  out.series.order = first.series.order;
  out.regularity = Regularity::smooth;
  return true;
}

/// Whether a comparison or a step that intervals cannot decide is taken as an exact tie.
enum class Ties { left_open, broken };

template <class I>
class IntervalPass {
 public:
  explicit IntervalPass(std::vector<EnclosureOf<I>>& slots, Ties ties = Ties::left_open)
      : slots_(slots), ties_(ties) {}

  void run(const std::vector<Node>& nodes) {
    for (const Node& node : nodes) run(node);
  }

  void run(const Node& node) {
    if (node.loop != nullptr) return run_loop(node);
    const EnclosureOf<I>& a = slots_[node.a];
    const EnclosureOf<I>& b = slots_[node.b];
    EnclosureOf<I>& out = slots_[node.out];
    if constexpr (std::same_as<I, FastInterval>) {
      if (run_smooth_arithmetic(node, a, b, out)) return;
    }
    out = node.op->enclose(a, b, slots_[node.c]);
    if (ties_ == Ties::broken) break_tie(node);
    has_hidden_a_flaw_ =
        has_hidden_a_flaw_ || out.regularity < worst_operand(node, a.regularity, b.regularity);
  }

  /// True if some node was more regular than an operand that it depends on.
  [[nodiscard]] bool has_hidden_a_flaw() const { return has_hidden_a_flaw_; }

  /// If the node has just failed to decide between its pieces, gives it the value at the tie.
  void break_tie(const Node& node) {
    const EnclosureOf<I>& a = slots_[node.a];
    const EnclosureOf<I>& b = slots_[node.b];
    EnclosureOf<I>& out = slots_[node.out];
    if (node.op->nature != Nature::piecewise || out.is_continuous_where_defined() ||
        !a.is_continuous())
      return;
    if (node.op == &operators::select) {
      if (a.value().holds_zero()) out = slots_[node.c];
      return;
    }
    if (!b.is_continuous() || !a.value().is_bounded()) return;
    const auto middle = [](const I& u) { return u.holds_zero() ? 0 : u.nearest(); };
    // Every step of a staircase is at a multiple of a half.
    const double first =
        node.op->arity == 1 ? std::round(2 * middle(a.value())) / 2 : middle(a.value());
    const double second = overlap(a.value(), b.value()) ? first : middle(b.value());
    const double value = node.op->value(first, second, first);
    if (out.value().holds(value)) out = {TaylorOf<I>::constant(value, out.series.order)};
  }

  /// Runs the body of a loop for each term, and then `take`. Returns their count, or nothing unless
  /// each limit is surely one whole number.
  template <class Take>
  std::optional<double> for_each_term(const Node& node, Take take) {
    const Range first = slots_[node.a].value().outward();
    const Range last = slots_[node.b].value().outward();
    const std::optional<Counts> counts = counts_between(first.lo, last.lo);
    if (!counts || counts != counts_between(first.hi, last.hi) || counts->size() > limits::terms ||
        !slots_[node.a].is_defined() || !slots_[node.b].is_defined())
      return std::nullopt;
    for (std::int64_t k = counts->first; k <= counts->last; ++k) {
      check_deadline_at(k);
      slots_[node.loop->counter].series.terms[0] = static_cast<double>(k);
      for (const auto& [slot, column] : node.loop->columns)
        slots_[slot].series.terms[0] = around_decimal<I>((*column)[static_cast<std::size_t>(k)]);
      run(node.loop->body);
      take();
    }
    return counts->size();
  }

 private:
  static bool may_be_a_limit(const EnclosureOf<I>& limit) {
    const I doubt = max(abs(limit.value()), 1.0) * I(-limit_rounding, limit_rounding);
    return !limit.is_undefined() && (limit.value() + doubt).holds_an_integer();
  }

  void run_loop(const Node& node) {
    const Loop& loop = *node.loop;
    const std::size_t order = slots_[loop.counter].series.order;
    if (loop.reduction == Reduction::integral) {
      slots_[node.out] = rules::wild(I::whole(), order, Regularity::partly_defined);
      return;
    }
    EnclosureOf<I> all{
        TaylorOf<I>::constant(loop.reduction == Reduction::product ? 1.0 : 0.0, order)};
    Total<TaylorOf<I>> sum;
    const std::optional<double> count = for_each_term(node, [&] {
      const EnclosureOf<I>& term = slots_[loop.term];
      all.regularity = worse(all.regularity, term.regularity);
      if (loop.reduction == Reduction::product) {
        all.series = all.series * term.series;
      } else {
        sum.add(term.series);
      }
    });
    EnclosureOf<I>& out = slots_[node.out];
    if (!count && may_be_a_limit(slots_[node.a]) && may_be_a_limit(slots_[node.b])) {
      out = rules::wild(I::whole(), order, Regularity::partly_defined);
    } else if (!count || all.is_undefined() || (loop.reduction == Reduction::mean && *count == 0)) {
      out = rules::nowhere<I>(order);
    } else {
      out = {sum.plus(all.series), all.regularity};
      if (loop.reduction == Reduction::mean)
        out.series = out.series / TaylorOf<I>::constant(*count, order);
    }
  }

  std::vector<EnclosureOf<I>>& slots_;
  Ties ties_;
  bool has_hidden_a_flaw_ = false;
};

}  // namespace nadir
