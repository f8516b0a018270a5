// Matching the columns of a file to the names in a problem.
#pragma once

#include "batch/table.hpp"

namespace nadir {

/// What a unit in brackets after a column's name is.
enum class Units { part_of_name, ignored };

/// Every name that the problem uses, and so that a column could set.
Names words_of(const Problem& problem);
void erase_functions(Names& words);

/// `words` must outlive the rule.
HeaderRule header_with_any_of(const Names& words, Units units = Units::part_of_name);

/// The words that the columns name, exactly or else in another letter case, and those columns.
std::pair<Names, std::vector<std::size_t>> bind_columns(const TableReader& table,
                                                        const Names& words,
                                                        Units units = Units::part_of_name);

}  // namespace nadir
