// A formula of one variable with its derivatives, for many rows at once, an operation at a time.
// What a row gets does not depend on the others, or on the processor's vector instructions.
#pragma once

#include "base/real.hpp"
#include "formula/tape/quick_codes.hpp"

namespace nadir {

class JetLanes {
 public:
  /// The tape must outlive it, and suit it. Derivatives go up to `order`, which is 1 or 2.
  JetLanes(const Tape& tape, std::size_t order, std::size_t most_rows);
  /// False for one with a sum, a choice, or an operation of more than two operands.
  [[nodiscard]] static bool suits(const Tape& tape);

  /// The slots that do not vary, and that must be filled in.
  [[nodiscard]] const std::vector<Slot>& constants() const { return constants_; }
  /// Of that slot, or for 0 of the variable.
  [[nodiscard]] double* input(Slot slot) { return lane(slot, 0); }
  /// For the first `count` rows. Where a part overflows or has no value, so may the derivatives.
  void run(std::size_t count);
  [[nodiscard]] const double* result(std::size_t derivative) {
    return lane(tape_.result, derivative);
  }

 private:
  [[nodiscard]] double* lane(Slot slot, std::size_t derivative) {
    return &lanes_[(slot * (order_ + 1) + derivative) * most_rows_];
  }
  template <std::size_t Order>
  void run_nodes(std::size_t count);
  template <std::size_t Order, class Rule>
  void apply(const Node& node, std::size_t count, Rule rule);
  template <std::size_t Order, class Kernel>
  void by_kernel(const Node& node, std::size_t count, double most, Kernel kernel);
  [[nodiscard]] Jet by_table(const Node& node, Jet a, Jet b) const;

  const Tape& tape_;
  std::size_t order_, most_rows_;
  std::vector<QuickCode> codes_;
  std::vector<Slot> constants_;
  std::vector<double> lanes_;
};

}  // namespace nadir
