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
/// Scripts may read them by position, so new ones go last.
using ResultColumns = std::vector<ResultColumn>;

/// Appends the columns of the table in result_columns.cpp that `names` lists, parted by spaces.
/// `shown` is one that tables usually hide.
ResultColumns shared_columns(std::string_view names, std::string_view shown = {},
                             ResultColumns before = {});
/// Filled from the cell of the same name in `ResultRow::own`.
ResultColumn own_column(const Column& column);
ResultColumns with_multipliers(ResultColumns columns, std::size_t count);
/// Puts a column for each variable first, or with no variables one called x for the whole point.
ResultColumns after_point(ResultColumns columns, const Names& variables);

/// Those that the rows of a batch share, whatever their kinds.
ResultColumns batch_columns();

/// Appends the columns themselves.
Columns columns_of(const ResultColumns& results, Columns before = {});
/// A variable's column, renamed if another column has its name.
std::string variable_column(const std::string& variable, const Columns& others);

}  // namespace nadir
