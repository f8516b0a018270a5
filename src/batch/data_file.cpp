#include "batch/data_file.hpp"

#include "base/interrupt.hpp"
#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "batch/columns.hpp"
#include "batch/stream.hpp"
#include "report/progress.hpp"

namespace nadir {

std::shared_ptr<const DataTable> read_data(const FileOptions& options, std::string_view path,
                                           Names words) {
  constexpr std::size_t rows_at_once = 4096;
  erase_functions(words);
  TableReader reader = open_table(options, path, header_with_any_of(words, Units::ignored));
  auto [names, positions] = bind_columns(reader, words, Units::ignored);
  const std::string& file = reader.input().name();
  if (names.empty())
    refuse("--data: the formula uses none of the columns {}",
           printable(joined(reader.columns()), 200));
  auto table =
      std::make_shared<DataTable>(DataTable{names, std::vector<std::vector<double>>(names.size())});
  std::vector<double> row(names.size());
  std::size_t skipped = 0;
  std::string first_skipped;
  Record record;
  ProgressLine progress;
  for (Lines lines; reader.next(lines, rows_at_once);) {
    for (const Lines::Entry& entry : lines.entries) {
      try {
        record.read(lines[entry], reader.dialect(), reader.columns());
        for (std::size_t i = 0; i < row.size(); ++i) {
          row[i] = record.number(positions[i], reader.dialect(), names[i]);
          if (!std::isfinite(row[i])) refuse("{} is not finite", names[i]);
        }
      } catch (const InputError& error) {
        if (!options.skips_bad_rows)
          refuse("{}: line {}: {}; --skip-bad-rows leaves such rows out", file, entry.line,
                 error.what());
        if (skipped++ == 0) first_skipped = fmt::format("{}: {}", entry.line, error.what());
        continue;
      }
      for (std::size_t i = 0; i < row.size(); ++i) table->columns[i].push_back(row[i]);
      if (++table->rows > limits::data_rows)
        refuse("{} has more than the limit of {} rows", file, limits::data_rows);
    }
    if (progress.is_due()) progress.show(fmt::format("{} rows read", table->rows));
  }
  progress.clear();
  if (interrupt_requested) refuse("interrupted while reading {}", file);
  mention_guesses(reader);
  if (skipped > 0)
    tell(fmt::format("{}: skipped {}, the first at line {}", file, counted(skipped, "bad row"),
                     first_skipped));
  if (table->rows == 0) refuse("{} has no rows", file);
  table->headers = reader.columns();
  return table;
}

}  // namespace nadir
