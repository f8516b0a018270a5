// Matching the columns of a file to the names in a problem.
#pragma once

#include "batch/table.hpp"

namespace nadir {

/// What a unit after a column's name is, in brackets or after a slash.
enum class Units { part_of_name, ignored };

/// Every name that the problem uses.
Names words_of(const Problem& problem);
/// Those that a column could set. `Body Mass` in backticks, and sepal.length, have `_` in them.
Names column_words(const Problem& problem);

HeaderRule header_with_any_of(const Names& words);

/// Rewrites the names in backticks, and those with dots that are columns, as plain ones. Refuses a
/// name in backticks that is no column, unless a file of --params is still to come.
void spell_as_columns(Problem& problem, const TableReader& table, bool is_last_file = true);

/// The same for one formula.
std::string with_plain_columns(std::string_view formula, const TableReader& table);

struct Binding {
  Names names;
  std::vector<std::size_t> places;  ///< Of their columns.
};

/// Each word takes the column that is spelt most like it. Refuses two that are spelt alike.
Binding bind_columns(const TableReader& table, const Names& words, Units units);

}  // namespace nadir
