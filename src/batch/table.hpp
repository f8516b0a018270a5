// Reads CSV, TSV and JSON Lines as people save them, a few rows at a time.
#pragma once

#include <memory>

#include "batch/input.hpp"
#include "batch/reading.hpp"

namespace nadir {

/// Whole records, not yet cut into cells, so that any thread can do that.
struct Lines {
  struct Entry {
    std::size_t begin, size;
    std::int64_t line;
  };
  std::string text;
  std::vector<Entry> entries;
  std::shared_ptr<const Dialect> dialect;  ///< As these and the rows before them show it.

  void add(std::string_view record, std::int64_t line) {
    entries.push_back({text.size(), record.size(), line});
    text += record;
  }
  [[nodiscard]] std::string_view operator[](const Entry& entry) const {
    return std::string_view(text).substr(entry.begin, entry.size);
  }
};

class TableReader {
 public:
  /// The rule's functions must stay valid.
  TableReader(TextInput input, const FileOptions& options, HeaderRule rule);

  /// Up to `most` records. It waits only while it has none. False at the end.
  bool next(Lines& lines, std::size_t most);

  /// The first records, for sizing columns; they are still to come from `next`.
  [[nodiscard]] const Lines& sample() const { return ahead_; }
  /// A name for each column, which no other has.
  [[nodiscard]] const Names& columns() const { return columns_; }
  /// As the header has them: some may be empty, or alike.
  [[nodiscard]] const Names& titles() const { return titles_; }
  [[nodiscard]] const TextInput& input() const { return input_; }

  /// What has been skipped or guessed so far, and then the conversions.
  [[nodiscard]] Names notes(const Conversions& conversions) const;
  /// The whole reading, for -v.
  [[nodiscard]] std::string description() const;

 private:
  enum class Wait { yes, no };
  struct Place {
    std::size_t at;
    std::int64_t line;
  };

  std::optional<std::string_view> take_record(Wait wait);
  void find_layout(FileOptions options);
  void adopt(TableReading reading, const Names& lines, const std::vector<Place>& places,
             bool replaces_header);
  [[noreturn]] void refuse_layout(const Names& lines, const FileOptions& options) const;
  void name_json_columns();
  void read_ahead(std::optional<DateOrder> order);
  void look_for_a_mark(std::string_view record);
  bool is_data(std::string_view record);

  TextInput input_;
  HeaderRule rule_;
  /// For a sample of rows. A stream is judged by its first row, however many more have come.
  bool waits_;
  std::shared_ptr<Dialect> dialect_ = std::make_shared<Dialect>();
  bool has_seen_a_mark_ = false;
  Names columns_, titles_, skipped_;
  std::string header_line_, buffer_, recoded_;
  std::size_t at_ = 0;
  std::int64_t line_ = 0, next_line_ = 1;
  bool ended_ = false, buffer_is_utf8_ = false, buffer_has_quotes_ = false, keeps_buffer_ = true;
  Lines ahead_;
  std::size_t ahead_taken_ = 0, rows_taken_for_comments_ = 0, repeated_headers_ = 0;
};

}  // namespace nadir
