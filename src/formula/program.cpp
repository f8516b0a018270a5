#include "formula/program.hpp"

#include <utility>

#include "formula/functions.hpp"

namespace nadir {

Program::Program(const std::vector<Node>& nodes, Slot result) {
  Slot held = 0;
  const auto hold = [&](Slot slot) {
    if (std::exchange(held, slot) != slot) instructions_.push_back({Code::load, slot});
  };
  for (const Node& node : nodes) {
    if (is_unary(node.op)) {
      hold(node.a);
      instructions_.push_back({Code::call, 0, node, unary_function(node.op)});
    } else if (node.op <= Op::divide) {
      const bool reversed = held == node.b;
      hold(reversed ? node.b : node.a);
      const Code code = node.op == Op::add        ? Code::add
                        : node.op == Op::multiply ? Code::multiply
                        : node.op == Op::subtract
                            ? (reversed ? Code::subtract_from : Code::subtract)
                            : (reversed ? Code::divide_into : Code::divide);
      instructions_.push_back({code, reversed ? node.a : node.b, node});
    } else {
      instructions_.push_back({Code::general, 0, node});
    }
    held = node.out;
  }
  hold(result);
  instructions_.push_back({Code::end});
}

double Program::run_general(const Node& node, const double* slots) {
  if (node.op == Op::select) return slots[slots[node.a] != 0 ? node.b : node.c];
  return apply(node.op, slots[node.a], slots[node.b]);
}

}  // namespace nadir
