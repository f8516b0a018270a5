// The columns of results in the flat formats.
#pragma once

#include <functional>

#include "job/outcome.hpp"

namespace nadir {

struct ResultColumn {
  Column column;
  std::function<Cell(const Outcome&, const ResultRow&)> cell;
  bool is_label = false;  ///< Needs `Labels::with`.
};

/// Each call adds columns at the end. Scripts may read them by position, so new ones go last.
class ResultColumns {
 public:
  /// Filled from the cell of the same name in `ResultRow::own`.
  ResultColumns& own(const Column& column);
  ResultColumns& value(std::string name = "fx");
  ResultColumns& status();
  ResultColumns& point(int rank = Column::hidden);
  ResultColumns& proof(int rank = Column::hidden);
  ResultColumns& interval();
  ResultColumns& cost();
  ResultColumns& rate();
  ResultColumns& message();
  /// `error_bound` and `checks`.
  ResultColumns& evidence();
  ResultColumns& multipliers(std::size_t count);

  // Either ends the list, and puts the point at its start.
  /// One variable is called x. With none, x holds any number of them.
  std::vector<ResultColumn> after_point(const Names& variables);
  std::vector<ResultColumn> after_each(const Names& variables);

 private:
  ResultColumns& add(Column column, decltype(ResultColumn::cell) cell, bool is_label = false);

  std::vector<ResultColumn> columns_;
};

/// Those that the rows of a batch share, whatever their kinds.
std::vector<ResultColumn> batch_columns();

/// Appends the columns themselves.
Columns columns_of(const std::vector<ResultColumn>& results, Columns before = {});
/// A variable's column, renamed if another column has its name.
std::string variable_column(const std::string& variable, const Columns& others);

}  // namespace nadir
