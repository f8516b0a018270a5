#include "formula/program.hpp"

#include <utility>

#include "formula/operation.hpp"

namespace nadir {

Program::Program(const std::vector<Node>& nodes, Slot result) {
  Slot held = 0;
  const auto hold = [&](Slot slot) {
    if (std::exchange(held, slot) != slot) instructions_.push_back({Code::load, slot});
  };
  for (const Node& node : nodes) {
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

}  // namespace nadir
