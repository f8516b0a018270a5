#include "formula/tape.hpp"

#include <algorithm>
#include <numbers>

#include "base/real.hpp"
#include "base/text.hpp"
#include "formula/operation.hpp"

namespace nadir {

bool Tape::has_pieces() const {
  return std::any_of(varying.begin(), varying.end(),
                     [](const Node& node) { return node.op->nature == Nature::piecewise; });
}

double literal_value(const std::string& text) {
  if (text == "pi") return std::numbers::pi;
  if (text == "e") return std::numbers::e;
  if (text == "inf") return infinity;
  return plain_number(text).value_or(not_a_number);
}

TapeBuilder::TapeBuilder(std::size_t variable_count, std::size_t parameter_count) {
  tape_.variable_count = variable_count;
  tape_.parameter_count = parameter_count;
  tape_.varies.assign(variable_count, 1);
  tape_.varies.resize(variable_count + parameter_count, 0);
}

Slot TapeBuilder::new_slot(bool varies) {
  tape_.varies.push_back(varies ? 1 : 0);
  return static_cast<Slot>(tape_.varies.size() - 1);
}

Slot TapeBuilder::literal(const std::string& text) {
  const auto [entry, is_new] = literals_.try_emplace(text);
  if (is_new) {
    entry->second = new_slot(false);
    tape_.literals.push_back({entry->second, text, literal_value(text)});
  }
  return entry->second;
}

Slot TapeBuilder::emit(const Operation& op, Slot a, Slot b) {
  // A square is faster than pow, and over an interval it is tighter than a product.
  const auto two = literals_.find("2");
  const bool squares = (&op == &operators::multiply && a == b) ||
                       (&op == &operators::power && two != literals_.end() && b == two->second);
  return squares ? emit(operators::square, a) : emit(op, a, b, a);
}

Slot TapeBuilder::emit(const Operation& op, Slot a, Slot b, Slot c) {
  const auto [entry, is_new] = nodes_.try_emplace({&op, a, b, c});
  if (is_new) {
    const bool varies = (tape_.varies[a] | tape_.varies[b] | tape_.varies[c]) != 0;
    entry->second = new_slot(varies);
    (varies ? tape_.varying : tape_.fixed).push_back({&op, entry->second, a, b, c});
  }
  return entry->second;
}

Slot TapeBuilder::splice(const Tape& other, std::span<const Slot> inputs,
                         const std::function<Slot(const Node&, Slot)>& first_operand) {
  std::vector<Slot> ours(inputs.begin(), inputs.end());
  ours.resize(other.varies.size());
  for (const Literal& number : other.literals) ours[number.slot] = literal(number.text);
  for (const std::vector<Node>* nodes : {&other.fixed, &other.varying}) {
    for (const Node& node : *nodes) {
      const Operation& op = *node.op;
      const Slot a = first_operand ? first_operand(node, ours[node.a]) : ours[node.a];
      ours[node.out] = op.arity == 1   ? emit(op, a)
                       : op.arity == 2 ? emit(op, a, ours[node.b])
                                       : emit(op, a, ours[node.b], ours[node.c]);
    }
  }
  return ours[other.result];
}

Tape TapeBuilder::finish(Slot result) {
  tape_.result = result;
  return std::move(tape_);
}

}  // namespace nadir
