// A formula as straight-line code, which can be run over any kind of number.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "formula/functions/operators.hpp"
#include "formula/tape/data.hpp"

namespace nadir {

using Slot = std::uint32_t;

struct Loop;

/// slots[out] = op(slots[a], slots[b], slots[c]). Operands that `op` lacks repeat `a`.
struct Node {
  const Operation* op;
  Slot out, a, b, c;
  const Loop* loop =
      nullptr;  ///< For a sum, product or integral, whose `a` and `b` are its limits.
};

enum class Reduction { sum, product, mean, integral };

/// A sum or a product over an index or over the rows of the data, or an integral. Its body shares
/// the slots of the tape, and holds only the nodes that change from term to term.
struct Loop {
  Reduction reduction;
  Slot counter;
  std::vector<std::pair<Slot, const std::vector<double>*>>
      columns;  ///< Each row fills these slots.
  std::vector<Node> body;
  Slot term;
  std::vector<Slot> inputs;  ///< The slots from outside that it reads, and that vary.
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

  std::vector<std::shared_ptr<const Loop>> loops;  ///< Inner ones first.
  std::shared_ptr<const DataTable> data;

  [[nodiscard]] bool has_pieces() const;
  /// Those that vary, and those inside loops; not in an order to run them in.
  [[nodiscard]] std::vector<Node> repeated_nodes() const;
};

/// Builds a tape in which a repeated subexpression is computed once.
class TapeBuilder {
 public:
  TapeBuilder(std::size_t variable_count, std::size_t parameter_count);

  Slot literal(const std::string& text);
  /// The shortest decimal that gives `x`.
  Slot number(double x);
  Slot emit(const Operation& op, Slot a) { return emit(op, a, a, a); }
  Slot emit(const Operation& op, Slot a, Slot b);
  Slot emit(const Operation& op, Slot a, Slot b, Slot c);
  /// Copies in another formula, with these slots for its variables and parameters.
  /// `first_operand` may put another slot in place of that of a node's first operand.
  Slot splice(const Tape& other, std::span<const Slot> inputs,
              const std::function<Slot(const Node&, Slot)>& first_operand = {});
  /// The counter of a new loop. Every node that depends on it goes into that loop's body. That of
  /// an integral counts as varying, since Leibniz's rule needs derivatives by it.
  Slot open_loop(bool is_integral = false);
  /// A slot that each row of that loop fills from a column of `data`.
  Slot column(Slot counter, std::shared_ptr<const DataTable> data, std::size_t index);
  /// Over the whole numbers from `first` to `last`, which for rows count from 0.
  Slot close_loop(Reduction reduction, Slot counter, Slot term, Slot first, Slot last);
  [[nodiscard]] bool varies(Slot slot) const { return tape_.varies[slot] != 0; }
  Tape finish(Slot result);

 private:
  /// A bit for each open loop.
  using LoopSet = std::uint64_t;

  Slot new_slot(bool varies, LoopSet loops = 0);
  void place(const Node& node);

  Tape tape_;
  std::vector<LoopSet> depends_on_;  ///< For each slot.
  std::vector<Node> in_loops_;
  std::map<Slot, Loop> open_;
  std::size_t loops_opened_ = 0;
  std::map<std::string, Slot> literals_;
  std::map<std::tuple<const Operation*, Slot, Slot, Slot>, Slot> nodes_;
};

double literal_value(const std::string& text);

}  // namespace nadir
