// Decides the layout of a table once, from its first lines together.
#pragma once

#include <functional>

#include "batch/record.hpp"

namespace nadir {

/// What the caller knows of the table.
struct HeaderRule {
  /// True for a name that the caller is looking for. If this is empty, the table need have no
  /// header.
  std::function<bool(std::string_view)> recognises = {};
  std::string wanted = {};  ///< What to say if no line has such a name.
  /// Set if those columns need not hold numbers: true of one in which a comma may part a list.
  std::function<bool(std::string_view)> may_hold_lists = {};
  bool is_streamed = false;  ///< Each row of a pipe is needed as soon as it comes.
};

/// One way to read the lines. Places are among them.
struct TableReading {
  Dialect dialect;
  Names titles;  ///< As the header has them, or --names; empty ones if there is neither.
  std::optional<std::size_t> header = {};
  std::size_t first_row = 0;  ///< What lies between the header and this is units, or a rule.

  std::size_t known = 0;  ///< How many of the titles the caller is looking for.
  double agreement = 0;   ///< The share of the rows that bear the reading out.
};

/// A line of `#`, but not a spreadsheet's error; or the fence around a table in Markdown.
bool is_comment(std::string_view line);
/// Also a row of empty cells, and the mark that ends a file from DOS.
bool is_blank(std::string_view line);

/// The reading with which the rows agree best; nothing if no line is a header that the rule
/// recognises, or a row. None of the lines is blank. Refuses lines that read two ways.
std::optional<TableReading> choose_reading(const Names& lines, const HeaderRule& rule,
                                           const FileOptions& options);

std::string_view delimiter_name(char delimiter);

}  // namespace nadir
