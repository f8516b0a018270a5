#pragma once

#include <span>
#include <vector>

#include "job/quantity.hpp"

namespace nadir {

/// The named values of a problem: first those that each row of a sweep sets, then those of --set,
/// which may depend on any before them.
class Parameters {
 public:
  Parameters(const Problem& problem, Names row_names);

  void set_row(std::span<const double> row);

  [[nodiscard]] const Names& names() const { return names_; }
  [[nodiscard]] std::span<const double> values() const { return values_; }
  /// As typed. A row's value is taken as the shortest decimal that gives it.
  void enclose(std::span<Interval> into) const;
  void enclose(std::span<FastInterval> into) const;

 private:
  Names names_;
  std::vector<double> values_;
  std::vector<Quantity> definitions_;  ///< Of the last names.
};

}  // namespace nadir
