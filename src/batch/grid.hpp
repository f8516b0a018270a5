#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "formula/read/formula.hpp"
#include "job/comparison.hpp"

namespace nadir {

/// Every combination of the values of the --sweep options, the last varying fastest. The values of
/// a range are computed, not stored. With no --sweep it has one point, of no values.
class Grid {
 public:
  explicit Grid(std::span<const Assignment> sweeps);

  [[nodiscard]] const Names& names() const { return names_; }
  [[nodiscard]] std::int64_t size() const { return size_; }
  /// `typed` gets a formula for each value that is not the shortest decimal of its double.
  void point(std::int64_t index, std::span<double> values, std::span<std::string> typed) const;
  /// Every point, for a comparison. Refuses too many.
  [[nodiscard]] std::vector<SweptValues> all_points() const;
  /// Refuses a name that the problem does not use.
  void require_use_in(const Problem& problem) const;

 private:
  /// Value i is (first + i * step) / divisor, so that 0:1:0.1 holds 0.3 and not its neighbour.
  struct Axis {
    std::vector<double> listed;
    double first = 0, step = 0, divisor = 1;
    std::int64_t count = 0;
    Names typed = {};  ///< Each listed value, or the start and step of a range that is not decimal.
  };

  static Axis read_range(const std::string& name, std::span<const std::string_view> parts);

  Names names_;
  std::vector<Axis> axes_;
  std::int64_t size_ = 1;
};

}  // namespace nadir
