// The condition of --where, on the rows of --data.
#pragma once

#include "batch/table.hpp"
#include "formula/tape/evaluator.hpp"

namespace nadir {

class RowFilter {
 public:
  /// Refuses a condition that does not suit the table. It may compare a column with a quoted word.
  RowFilter(const std::string& condition, const TableReader& table);
  RowFilter(const RowFilter&) = delete;
  RowFilter& operator=(const RowFilter&) = delete;

  /// Refuses a row that lacks a number that the condition reads.
  bool admits(Record& record, const Dialect& dialect);

 private:
  struct Input {
    std::string name;
    std::size_t place;
    std::optional<std::string> word;  ///< Then the input is 1 for a cell of that word, and else 0.
  };

  std::string without_words(std::string_view condition, const TableReader& table);

  std::vector<Input> inputs_;
  Tape tape_;
  std::unique_ptr<Evaluator> evaluator_;
  Vector values_;
};

}  // namespace nadir
