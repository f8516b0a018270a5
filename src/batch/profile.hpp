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

  /// A method's performance ratios, rising: for each problem that it solved, its evaluations over
  /// the fewest of any method.
  struct Ratios {
    std::string_view method;
    std::vector<double> values;
  };
  [[nodiscard]] std::vector<Ratios> ratios() const;
  /// A problem that the file repeats counts once here, and once in the ratios.
  [[nodiscard]] std::size_t problems() const { return fewest_.size(); }

 private:
  struct Solved {
    std::size_t problem;
    std::int64_t evaluations;
  };
  struct Totals {
    std::string method;
    std::vector<Solved> solved = {};
    std::int64_t failed = 0, evaluations = 0;
  };

  std::vector<Totals> totals_;
  std::unordered_map<std::size_t, std::int64_t> fewest_;  ///< Evaluations, by problem.
};

}  // namespace nadir
