#pragma once

#include <optional>
#include <span>

#include "formula/tape/evaluator.hpp"

namespace nadir {

/// Runs a tape over many rows of data at once, an operation at a time, which is several times
/// faster than a row at a time. The tape's last parameters are the columns.
class RowEvaluator {
 public:
  static constexpr std::size_t block = 256;

  /// The tape must outlive it. `constants` are the values of its other parameters.
  RowEvaluator(const Tape& tape, std::span<const double> constants);

  /// For `count` rows from `first`, at most a block. The result lasts until the next call.
  std::span<const double> values(std::span<const double> x, const DataTable& data,
                                 std::size_t first, std::size_t count);
  /// Call after `values`. Then `slopes` has the derivatives by each variable.
  void differentiate();
  [[nodiscard]] std::span<const double> slopes(std::size_t variable) const {
    return std::span(adjoints_).subspan(variable * block, count_);
  }

 private:
  void run(const Node& node);
  void sweep_back(const Node& node);
  void row_by_row(bool with_slopes);
  static double* lane(std::vector<double>& lanes, Slot slot) { return &lanes[slot * block]; }

  const Tape& tape_;
  std::size_t first_column_, count_ = 0;
  std::vector<Node> nodes_;
  std::vector<std::uint8_t> by_row_;  ///< For each slot: does it depend on a column?
  std::vector<double> values_, adjoints_;
  /// For a tape with a sum, a choice or an operation of more operands.
  std::optional<Evaluator> general_;
};

/// The variables, among those allowed, of which the result is jointly an affine function.
std::vector<std::size_t> linear_variables(const Tape& tape, const std::vector<bool>& allowed);

}  // namespace nadir
