// A formula as straight-line code, which can be run over any kind of number.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "formula/operators.hpp"

namespace nadir {

using Slot = std::uint32_t;

/// slots[out] = op(slots[a], slots[b], slots[c]). Operands that `op` lacks repeat `a`.
struct Node {
  const Operation* op;
  Slot out, a, b, c;
};

/// A number, `pi`, `e` or `inf`. Proofs enclose the text; all else uses the nearest double.
struct Literal {
  Slot slot;
  std::string text;
  double value;
};

/// The first slots hold the variables, and the next the parameters.
struct Tape {
  std::size_t variable_count = 0;
  std::size_t parameter_count = 0;
  std::vector<Literal> literals;
  std::vector<Node> fixed;           ///< Run once for each set of parameters.
  std::vector<Node> varying;         ///< Run for each point.
  std::vector<std::uint8_t> varies;  ///< For each slot: does it depend on a variable?
  Slot result = 0;

  [[nodiscard]] bool has_pieces() const;
};

/// Builds a tape in which a repeated subexpression is computed once.
class TapeBuilder {
 public:
  TapeBuilder(std::size_t variable_count, std::size_t parameter_count);

  Slot literal(const std::string& text);
  Slot emit(const Operation& op, Slot a) { return emit(op, a, a, a); }
  Slot emit(const Operation& op, Slot a, Slot b);
  Slot emit(const Operation& op, Slot a, Slot b, Slot c);
  /// Copies in another formula, with these slots for its variables and parameters.
  /// `first_operand` may put another slot in place of that of a node's first operand.
  Slot splice(const Tape& other, std::span<const Slot> inputs,
              const std::function<Slot(const Node&, Slot)>& first_operand = {});
  Tape finish(Slot result);

 private:
  Slot new_slot(bool varies);

  Tape tape_;
  std::map<std::string, Slot> literals_;
  std::map<std::tuple<const Operation*, Slot, Slot, Slot>, Slot> nodes_;
};

double literal_value(const std::string& text);

}  // namespace nadir
