#pragma once

#include <unordered_map>

#include "batch/pool.hpp"

namespace nadir {

/// Totals for each method over the rows of a batch.
class Profile {
 public:
  void add(const MethodRun& run);

  static Columns columns();
  /// In the order in which the methods first came.
  [[nodiscard]] std::vector<Row> rows() const;

 private:
  struct Totals {
    std::string method;
    std::int64_t solved = 0, failed = 0, evaluations = 0;
  };

  /// The methods that solved a problem in the fewest evaluations.
  struct Best {
    std::int64_t evaluations;
    std::vector<std::size_t> methods;
  };

  std::vector<Totals> totals_;
  std::unordered_map<std::size_t, Best> best_;
};

}  // namespace nadir
