// A formula as straight-line code, which can be run over any kind of number.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <tuple>
#include <vector>

namespace nadir {

enum class Op : std::uint8_t {
  // clang-format off
  // Functions of one argument, in the order of the table in functions.cpp.
  negate, square, sqrt, cbrt, exp, expm1, log, log2, log10, log1p,
  sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh,
  erf, erfc, gamma, lgamma, abs, sign, floor, ceil,
  // Two arguments. Those from `hypot` on, like those from `abs` to `ceil`, make f piecewise.
  add, subtract, multiply, divide, power, atan2, hypot, min, max,
  less, less_equal, equal, not_equal, both, either,
  // a ? b : c
  select,
  // clang-format on
};

constexpr bool is_unary(Op op) { return op < Op::add; }
constexpr bool is_test(Op op) { return op >= Op::less && op <= Op::either; }

using Slot = std::uint32_t;

/// slots[out] = op(slots[a], slots[b], slots[c]). Operands that `op` lacks repeat `a`.
struct Node {
  Op op;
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

  /// False if the formula is continuous wherever it is defined, by the operations it uses.
  [[nodiscard]] bool may_break() const;
  [[nodiscard]] bool has_pieces() const;
};

/// Builds a tape in which a repeated subexpression is computed once.
class TapeBuilder {
 public:
  TapeBuilder(std::size_t variable_count, std::size_t parameter_count);

  Slot literal(const std::string& text);
  Slot emit(Op op, Slot a) { return emit(op, a, a, a); }
  Slot emit(Op op, Slot a, Slot b);
  Slot emit(Op op, Slot a, Slot b, Slot c);
  Tape finish(Slot result);

 private:
  Slot new_slot(bool varies);

  Tape tape_;
  std::map<std::string, Slot> literals_;
  std::map<std::tuple<Op, Slot, Slot, Slot>, Slot> nodes_;
};

double literal_value(const std::string& text);

}  // namespace nadir
