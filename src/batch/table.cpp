#include "batch/table.hpp"

#include <algorithm>

#include "base/interrupt.hpp"
#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "batch/contents.hpp"

namespace nadir {
namespace {

/// Enough to outweigh the longest preamble, and few enough to try under every delimiter.
constexpr std::size_t lines_for_layout = 3 * limits::lines_above_header;
constexpr std::size_t comments_for_layout = 20;
constexpr std::size_t rows_for_contents = 1000;
/// Dates a minute apart need this much before a day over 12 is sure to come.
constexpr std::size_t most_bytes_for_dates = std::size_t{64} << 20;

Names distinct_names(const Names& titles) {
  Names names;
  for (const std::string& title : titles) {
    std::string name = title.empty() ? fmt::format("column{}", names.size() + 1) : title;
    while (has(names, name) || (name != title && has(titles, name)))
      name += fmt::format("_{}", names.size() + 1);
    names.push_back(std::move(name));
  }
  return names;
}

}  // namespace

TableReader::TableReader(TextInput input, const FileOptions& options, HeaderRule rule)
    : input_(std::move(input)),
      rule_(std::move(rule)),
      waits_(input_.is_regular_file() || !rule_.is_streamed) {
  find_layout(options);
  keeps_buffer_ = false;
  has_seen_a_mark_ = options.decimal != Decimal::unknown;
  dialect_->decimal = options.decimal;
  if (has_seen_a_mark_) dialect_->basis = Basis::stated;
  read_ahead(options.date_order);
}

std::optional<std::string_view> TableReader::take_record(Wait wait) {
  while (true) {
    const std::string_view rest = std::string_view(buffer_).substr(at_);
    std::size_t end = buffer_has_quotes_ ? record_end(rest, *dialect_) : rest.find('\n');
    // A quote that never closes spoils its own line only.
    if (end == std::string_view::npos && (ended_ || rest.size() > limits::line_length))
      end = std::min(rest.find('\n'), rest.size());
    if (end != std::string_view::npos && !rest.empty()) {
      if (end > limits::line_length) {
        refuse("{}: line {} is longer than the limit of {} bytes", input_.name(), next_line_,
               limits::line_length);
      }
      const std::string_view record = rest.substr(0, end);
      at_ += std::min(end + 1, rest.size());
      line_ = next_line_;
      next_line_ += 1 + (buffer_has_quotes_ ? std::ranges::count(record, '\n') : 0);
      if (buffer_is_utf8_ || is_utf8(record)) return record;
      return recoded_ = input_.recode(record);
    }
    if (ended_ || wait == Wait::no) return std::nullopt;
    if (!keeps_buffer_) buffer_.erase(0, std::exchange(at_, 0));
    ended_ = !input_.read_more(buffer_);
    buffer_is_utf8_ = is_utf8(buffer_);
    buffer_has_quotes_ = buffer_.find('"') != std::string::npos;
    if (interrupt_requested) buffer_.resize(at_);  // a line cut short is no row
  }
}

void TableReader::find_layout(FileOptions options) {
  Names lines;
  std::vector<Place> places;
  std::optional<TableReading> reading;
  const auto choose = [&] {
    try {
      reading = choose_reading(lines, rule_, options);
    } catch (const InputError& error) {
      refuse("{}: {}", input_.name(), error.what());
    }
  };
  while (lines.size() < lines_for_layout &&
         (places.empty() || at_ - places[0].at < 2 * limits::line_length)) {
    const Place place{at_, next_line_};
    const std::optional<std::string_view> record = take_record(Wait::yes);
    if (!record) break;
    const std::string_view text = trimmed(*record);
    if (record->starts_with("sep=") && record->size() == 5) {  // Excel's way to name the delimiter
      options.delimiter = options.delimiter.value_or(record->back());
      continue;
    }
    if (is_blank(text)) continue;
    const bool is_first = std::ranges::all_of(lines, is_comment);
    // Comments above a table may be any number, and only the last few can be its header.
    if (is_first && lines.size() == comments_for_layout) {
      lines.erase(lines.begin());
      places.erase(places.begin());
    }
    if (is_first && (text == "[" || text.starts_with("[{") || text == "{"))
      refuse("{} is JSON, not JSON Lines; convert it with jq -c '.[]'", input_.name());
    if (is_first && text.starts_with('{')) {
      dialect_->is_json = true;
      at_ = place.at;
      next_line_ = place.line;
      return;
    }
    lines.emplace_back(*record);
    places.push_back(place);
    if (waits_) continue;
    choose();
    if (reading && reading->agreement > 0) break;
  }
  if (waits_) choose();
  if (!reading) refuse_layout(lines, options);
  places.push_back({at_, next_line_});
  adopt(std::move(*reading), lines, places, !options.column_names.empty());
}

/// Goes back to the first row, to take it again now that the delimiter is known.
void TableReader::adopt(TableReading reading, const Names& lines, const std::vector<Place>& places,
                        bool replaces_header) {
  *dialect_ = std::move(reading.dialect);
  titles_ = std::move(reading.titles);
  columns_ = distinct_names(titles_);
  at_ = places[reading.first_row].at;
  next_line_ = places[reading.first_row].line;
  const std::size_t top = reading.header.value_or(reading.first_row);
  const auto above = std::count_if(lines.begin(), lines.begin() + static_cast<std::ptrdiff_t>(top),
                                   [](const std::string& line) { return !is_comment(line); });
  if (above > 0)
    skipped_.push_back(fmt::format("{} above the {}",
                                   counted(static_cast<std::size_t>(above), "line"),
                                   reading.header ? "header" : "first row"));
  if (!reading.header) return;
  header_line_ = lines[top];
  for (std::size_t at = top + (replaces_header ? 0 : 1); at < reading.first_row; ++at) {
    if (has_a_letter(lines[at]) && !is_comment(lines[at]))
      skipped_.push_back(fmt::format("line {}, '{}', as {}", places[at].line,
                                     printable(lines[at], 30), at == top ? "a header" : "units"));
  }
}

void TableReader::refuse_layout(const Names& lines, const FileOptions& options) const {
  const std::string& file = input_.name();
  if (lines.empty()) refuse("{} is empty", file);
  if (!options.column_names.empty())
    refuse("{} has no row of {}, which --names says it has", file,
           counted(options.column_names.size(), "number"));
  const std::optional<TableReading> plain =
      rule_.recognises ? choose_reading(lines, {}, options) : std::nullopt;
  if (plain && plain->header)
    refuse("{} has no column with {}. Its columns are {}; --names renames them", file, rule_.wanted,
           printable(joined(distinct_names(plain->titles)), 300));
  refuse("{} has no {}", file,
         rule_.recognises ? "header with " + rule_.wanted + "; if it has none, give --names"
                          : "numbers");
}

void TableReader::read_ahead(std::optional<DateOrder> order) {
  const auto take_row = [this] {
    while (const std::optional<std::string_view> record = take_record(Wait::yes)) {
      if (!is_data(*record)) continue;
      ahead_.add(*record, line_);
      return true;
    }
    return false;
  };
  while (ahead_.entries.size() < (waits_ ? rows_for_contents : 1) &&
         ahead_.text.size() < limits::line_length && take_row()) {
  }
  if (dialect_->is_json) name_json_columns();
  Contents contents(*dialect_, columns_, rule_, order);
  for (const Lines::Entry& entry : ahead_.entries) contents.learn(ahead_[entry]);
  while (waits_ && !contents.are_dates_settled() && ahead_.text.size() < most_bytes_for_dates &&
         take_row())
    contents.learn(ahead_[ahead_.entries.back()]);
  has_seen_a_mark_ = has_seen_a_mark_ || contents.settle_mark(*dialect_);
  dialect_->timelines = contents.timelines();
  ahead_.dialect = dialect_;
}

bool TableReader::is_data(std::string_view record) {
  if (!record.empty() && is_digit(record[0]) && !header_line_.starts_with(record[0])) return true;
  if (!is_comment(record)) {
    repeated_headers_ += record == header_line_ && !record.empty() ? 1U : 0U;
    return !is_blank(record) && record != header_line_;
  }
  const auto cells = 1 + std::count(record.begin(), record.end(), dialect_->delimiter);
  if (cells > 1 && cells == std::ssize(columns_) && !record.starts_with("# "))
    ++rows_taken_for_comments_;
  return false;
}

bool TableReader::next(Lines& lines, std::size_t most) {
  lines.text.clear();
  lines.entries.clear();
  for (; ahead_taken_ < ahead_.entries.size() && lines.entries.size() < most; ++ahead_taken_) {
    const Lines::Entry& entry = ahead_.entries[ahead_taken_];
    lines.add(ahead_[entry], entry.line);
  }
  const bool is_from_sample = !lines.entries.empty();
  while (!is_from_sample && lines.entries.size() < most) {
    const std::optional<std::string_view> record =
        take_record(lines.entries.empty() ? Wait::yes : Wait::no);
    if (!record) break;
    if (!is_data(*record)) continue;
    lines.add(*record, line_);
    if (!has_seen_a_mark_) look_for_a_mark(*record);
  }
  lines.dialect = dialect_;
  return !lines.entries.empty();
}

/// The rows before had none, and so read alike under either. Threads may still hold their dialect.
void TableReader::look_for_a_mark(std::string_view record) {
  const bool commas_part_cells = (dialect_->delimiter == ',' || dialect_->is_json) &&
                                 record.find('"') == std::string_view::npos;
  if (record.find('.') == std::string_view::npos &&
      (commas_part_cells || record.find(',') == std::string_view::npos))
    return;
  Contents contents(*dialect_, columns_, rule_, {});
  contents.learn(record);
  auto learnt = std::make_shared<Dialect>(*dialect_);
  has_seen_a_mark_ = contents.settle_mark(*learnt);
  if (has_seen_a_mark_) dialect_ = std::move(learnt);
}

void TableReader::name_json_columns() {
  Record record;
  std::string fault;
  for (const Lines::Entry& entry : ahead_.entries) {
    try {
      record.read_json(ahead_[entry], columns_);
    } catch (const InputError& error) {
      if (fault.empty()) fault = fmt::format(" (line {}: {})", entry.line, error.what());
      continue;
    }
    for (const auto& [name, cell] : record.extras) {
      if (columns_.size() < limits::columns && !has(columns_, name)) columns_.push_back(name);
    }
  }
  if (rule_.recognises ? std::none_of(columns_.begin(), columns_.end(), rule_.recognises)
                       : columns_.empty()) {
    refuse("{} has no key with {}{}", input_.name(), rule_.recognises ? rule_.wanted : "numbers",
           fault);
  }
  titles_ = columns_;
}

Names TableReader::notes(const Conversions& conversions) const {
  const std::string& file = input_.name();
  Names skipped = skipped_;
  if (repeated_headers_ > 0)
    skipped.push_back(counted(repeated_headers_, "repeat") + " of the header");
  Names notes;
  if (!skipped.empty())
    notes.push_back(fmt::format("{}: skipped {}", file, joined(skipped, ", and ")));
  if (rows_taken_for_comments_ > 0) {
    notes.push_back(fmt::format(
        "{}: skipped {} starting with #, as comments; put a cell that starts so in double quotes",
        file, counted(rows_taken_for_comments_, "row")));
  }
  if (input_.guessed_code_page())
    notes.push_back(fmt::format(
        "{} is not UTF-8, and was read as Windows-1252; if that is wrong, use --encoding", file));
  for (const auto& [kind, note] : conversions) notes.push_back(fmt::format("{}: {}", file, note));
  return notes;
}

std::string TableReader::description() const {
  const Dialect& dialect = *dialect_;
  Names columns = columns_;
  for (std::size_t i = 0; i < dialect.timelines.size(); ++i) {
    if (const std::optional<Timeline>& timeline = dialect.timelines[i])
      columns[i] += timeline->has_dates() ? " (dates)" : " (times)";
  }
  return fmt::format("{}: {}{}; decimal mark: {}{}; first row: line {}; columns: {}", input_.name(),
                     dialect.is_json
                         ? "JSON Lines"
                         : fmt::format("delimiter: {}", delimiter_name(dialect.delimiter)),
                     dialect.cuts.empty() ? "" : ", aligned",
                     dialect.decimal == Decimal::unknown ? "not shown"
                     : dialect.decimal == Decimal::point ? "point"
                                                         : "comma",
                     dialect.basis == Basis::assumed ? ", assumed" : "",
                     ahead_.entries.empty() ? next_line_ : ahead_.entries[0].line,
                     printable(joined(columns), 1000));
}

}  // namespace nadir
