#include "formula/tape/compiled_nodes.hpp"

#include <utility>

#include "formula/functions/operation.hpp"
#include "formula/tape/integral.hpp"
#include "formula/tape/loops.hpp"

namespace nadir {

CompiledNodes::CompiledNodes(const std::vector<Node>& nodes, Slot result) {
  Slot held = 0;
  const auto hold = [&](Slot slot) {
    if (std::exchange(held, slot) != slot) instructions_.push_back({Code::load, slot});
  };
  for (const Node& node : nodes) {
    if (node.loop != nullptr) {
      instructions_.push_back({.code = Code::loop, .node = node, .body = bodies_.size()});
      bodies_.emplace_back(node.loop->body, node.loop->term);
      held = node.out;
      continue;
    }
    const bool may_swap = held == node.b;
    const Code code =
        node.op == &operators::add        ? Code::add
        : node.op == &operators::multiply ? Code::multiply
        : node.op == &operators::subtract ? (may_swap ? Code::subtract_from : Code::subtract)
        : node.op == &operators::divide   ? (may_swap ? Code::divide_into : Code::divide)
                                          : Code::call;
    const bool swapped = may_swap && code != Code::call;
    hold(swapped ? node.b : node.a);
    instructions_.push_back({code, swapped ? node.a : node.b, node, node.op->value});
    held = node.out;
  }
  hold(result);
  instructions_.push_back({Code::end});
}

double CompiledNodes::run_loop(const Instruction& step, double* slots) const {
  const Loop& loop = *step.node.loop;
  if (loop.reduction == Reduction::integral)
    return integral_value(step.node, bodies_[step.body], slots);
  const std::optional<Counts> counts = counts_between(slots[step.node.a], slots[step.node.b]);
  if (!counts) return not_a_number;
  Total<double> sum;
  double product = 1;
  for (std::int64_t k = counts->first; k <= counts->last; ++k) {
    check_deadline_at(k);
    enter_term(loop, k, slots);
    const double term = bodies_[step.body].run(slots, slots[0]);
    if (loop.reduction == Reduction::product) {
      product *= term;
    } else {
      sum.add(term);
    }
  }
  return loop.reduction == Reduction::product ? product
         : loop.reduction == Reduction::mean  ? sum.plus(0) / counts->size()
                                              : sum.plus(0);
}

}  // namespace nadir
