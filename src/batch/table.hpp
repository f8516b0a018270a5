// Reads CSV, TSV and JSON Lines as people save them, a few rows at a time.
#pragma once

#include <functional>

#include "batch/input.hpp"
#include "batch/record.hpp"

namespace nadir {

/// Whole records, not yet cut into cells, so that any thread can do that.
struct Lines {
  struct Entry {
    std::size_t begin, size;
    std::int64_t line;
  };

  std::string text;
  std::vector<Entry> entries;

  [[nodiscard]] std::string_view operator[](const Entry& entry) const {
    return std::string_view(text).substr(entry.begin, entry.size);
  }
};

/// How to know the header among the titles and notes that may stand above it.
struct HeaderRule {
  /// True for a name that the caller is looking for. If this is empty, the table is one of
  /// numbers, and its header, if it has one, is the line above the first that holds a number.
  std::function<bool(std::string_view)> recognises;
  std::string wanted = {};  ///< What to say if no line has such a name.
  Names given = {};         ///< The names of the columns of a file that has no header.
};

class TableReader {
 public:
  TableReader(TextInput input, Decimal decimal, const HeaderRule& rule);

  /// Up to `most` records. It waits only while it has none. False at the end.
  bool next(Lines& lines, std::size_t most);
  /// The first records, for sizing columns; they are still to come from `next`.
  [[nodiscard]] const Lines& sample() const { return ahead_; }

  [[nodiscard]] const Names& columns() const { return columns_; }
  [[nodiscard]] const Dialect& dialect() const { return dialect_; }
  /// Comments so far that had the shape of a row.
  [[nodiscard]] std::size_t rows_taken_for_comments() const { return rows_taken_for_comments_; }
  [[nodiscard]] const TextInput& input() const { return input_; }

 private:
  enum class Wait { yes, no };

  std::optional<std::string_view> take_record(Wait wait);
  bool is_data(std::string_view record);
  void infer_decimal_mark();
  void find_header(const HeaderRule& rule);
  bool try_named_header(std::string_view line, const HeaderRule& rule);
  bool try_spaced_header(std::string_view above, std::string_view line, const HeaderRule& rule);
  bool try_given_names(std::string_view line, const Names& names);
  bool try_first_numbers(std::string_view line, std::string_view above);
  void name_columns(const std::vector<Verbatim>& cells);
  void name_json_columns(const HeaderRule& rule);
  void add(Lines& lines, std::string_view record) const;

  TextInput input_;
  Dialect dialect_;
  std::optional<char> declared_delimiter_;
  Names columns_;
  std::string header_line_;
  std::string buffer_, recoded_;
  std::size_t at_ = 0;
  std::int64_t line_ = 0, next_line_ = 1;
  bool ended_ = false, buffer_is_utf8_ = false;
  Lines ahead_;
  std::size_t ahead_taken_ = 0, rows_taken_for_comments_ = 0;
};

}  // namespace nadir
