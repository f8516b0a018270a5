#include "batch/table.hpp"

#include <algorithm>
#include <set>

#include "base/interrupt.hpp"
#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"

namespace nadir {
namespace {

constexpr std::array delimiters = {'\t', ';', ',', '|', Dialect::spaces};

/// Also the fence around a table that was pasted from Markdown, but not a spreadsheet's error.
bool is_comment(std::string_view line) {
  constexpr std::array errors = {"#N/A",  "#DIV/0!", "#NAME?", "#VALUE!",
                                 "#REF!", "#NUM!",   "#NULL!"};
  line = trimmed(line);
  const auto starts_line = [line](const char* error) { return line.starts_with(error); };
  return line.starts_with("```") ||
         (line.starts_with('#') && std::none_of(errors.begin(), errors.end(), starts_line));
}

/// Also a row of empty cells, and the mark that ends a file from DOS.
bool is_blank(std::string_view line) {
  return std::all_of(line.begin(), line.end(), [](char c) {
    return is_space(c) || c == ',' || c == ';' || c == '"' || c == '|' || c == '\x1A';
  });
}

/// The cells of a line that may be no row at all; none if it is malformed.
std::vector<Verbatim> cells_of(std::string_view line, char delimiter, Record& record) {
  try {
    record.read_delimited(line, {.delimiter = delimiter});
    return record.cells;
  } catch (const InputError&) {
    return {};
  }
}

bool looks_like_a_number(const Verbatim& cell) {
  return delocalised(cell.text, {.decimal = Decimal::comma}).has_value();
}

}  // namespace

TableReader::TableReader(TextInput input, Decimal decimal, const HeaderRule& rule)
    : input_(std::move(input)), dialect_{.decimal = decimal} {
  find_header(rule);
  // Only a file is read ahead: a pipe would give a different sample on each run.
  while (input_.is_regular_file() && ahead_.entries.size() < 1000 &&
         ahead_.text.size() < limits::line_length) {
    const std::optional<std::string_view> record = take_record(Wait::yes);
    if (!record) break;
    if (is_data(*record)) add(ahead_, *record);
  }
  if (dialect_.is_json) name_json_columns(rule);
  if (dialect_.delimiter == ';' && decimal == Decimal::unknown) infer_decimal_mark();
}

std::optional<std::string_view> TableReader::take_record(Wait wait) {
  while (true) {
    const std::string_view rest = std::string_view(buffer_).substr(at_);
    std::size_t end = record_end(rest, dialect_);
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
      next_line_ += 1 + (record.find('\n') == std::string_view::npos
                             ? 0
                             : std::count(record.begin(), record.end(), '\n'));
      if (buffer_is_utf8_ || is_utf8(record)) return record;
      return recoded_ = input_.recode(record);
    }
    if (ended_ || wait == Wait::no) return std::nullopt;
    buffer_.erase(0, std::exchange(at_, 0));
    ended_ = !input_.read_more(buffer_);
    buffer_is_utf8_ = is_utf8(buffer_);
    if (interrupt_requested) buffer_.clear();  // a line cut short is no row
  }
}

bool TableReader::is_data(std::string_view record) {
  if (!record.empty() && is_digit(record[0])) return true;
  if (!is_comment(record)) return !is_blank(record) && record != header_line_;
  const auto cells = 1 + std::count(record.begin(), record.end(), dialect_.delimiter);
  if (cells > 1 && cells == std::ssize(columns_) && !record.starts_with("# "))
    ++rows_taken_for_comments_;
  return false;
}

/// Among semicolons, 1.600 and 1,600 can be read only by the other numbers of the file.
void TableReader::infer_decimal_mark() {
  bool points = false;
  bool commas = false;
  Record record;
  for (const Lines::Entry& entry : ahead_.entries) {
    for (const Verbatim& cell : cells_of(ahead_[entry], dialect_.delimiter, record)) {
      const std::optional<std::string> by_point =
          delocalised(cell.text, {.decimal = Decimal::point});
      if (!by_point || by_point != delocalised(cell.text, {.decimal = Decimal::comma})) continue;
      const std::size_t point = cell.text.rfind('.');
      const std::size_t comma = cell.text.rfind(',');
      if (point != std::string_view::npos && comma != std::string_view::npos) {
        dialect_.decimal = point > comma ? Decimal::point : Decimal::comma;
        return;
      }
      points = points || (point != std::string_view::npos && point == cell.text.find('.'));
      commas = commas || comma != std::string_view::npos;
    }
  }
  if (points && !commas) dialect_.decimal = Decimal::point;
}

void TableReader::add(Lines& lines, std::string_view record) const {
  lines.entries.push_back({lines.text.size(), record.size(), line_});
  lines.text += record;
}

bool TableReader::next(Lines& lines, std::size_t most) {
  lines.text.clear();
  lines.entries.clear();
  for (; ahead_taken_ < ahead_.entries.size() && lines.entries.size() < most; ++ahead_taken_) {
    const Lines::Entry& entry = ahead_.entries[ahead_taken_];
    lines.entries.push_back({lines.text.size(), entry.size, entry.line});
    lines.text += ahead_[entry];
  }
  if (!lines.entries.empty()) return true;
  while (lines.entries.size() < most) {
    const std::optional<std::string_view> record =
        take_record(lines.entries.empty() ? Wait::yes : Wait::no);
    if (!record) break;
    if (is_data(*record)) add(lines, *record);
  }
  return !lines.entries.empty();
}

void TableReader::find_header(const HeaderRule& rule) {
  std::string above;  // the last line that was neither blank nor the header
  std::size_t passed = 0;
  for (std::optional<std::string_view> line;
       passed < limits::lines_above_header && (line = take_record(Wait::yes));) {
    const std::string_view text = trimmed(*line);
    if (is_blank(text)) continue;
    if (line->starts_with("sep=") && line->size() == 5) {  // Excel's way to name the delimiter
      declared_delimiter_ = line->back();
      continue;
    }
    if (passed == 0 && (text == "[" || text.starts_with("[{") || text == "{")) {
      refuse("{} is JSON, not JSON Lines; convert it with jq -c '.[]'", input_.name());
    }
    dialect_.is_json = text.starts_with('{');
    if (!is_comment(text)) {
      const auto follows_its_header = [&] {
        const bool is_commented = is_comment(above);
        const std::string_view header = is_commented ? trimmed(above).substr(1) : above;
        return is_digit(text.back()) && !try_named_header(*line, rule) &&
               ((is_commented && try_named_header(header, rule)) ||
                try_spaced_header(header, *line, rule));
      };
      const bool starts_data =
          dialect_.is_json || (!rule.given.empty() ? try_given_names(*line, rule.given)
                               : rule.recognises   ? follows_its_header()
                                                   : try_first_numbers(*line, above));
      if (starts_data) return add(ahead_, *line);
      if (rule.given.empty() && rule.recognises && try_named_header(*line, rule)) return;
      ++passed;
    }
    above = *line;
  }
  if (above.empty()) refuse("{} is empty", input_.name());
  if (!rule.given.empty())
    refuse("{} has no row of {}, which --names says it has", input_.name(),
           counted(rule.given.size(), "number"));
  refuse("{} has no {}", input_.name(),
         rule.recognises ? "header with " + rule.wanted + "; if it has none, give --names"
                         : "numbers");
}

/// The delimiter is the one that gives the most known names.
bool TableReader::try_named_header(std::string_view line, const HeaderRule& rule) {
  Record record;
  std::ptrdiff_t most = 0;
  for (const char candidate : delimiters) {
    const char delimiter = declared_delimiter_.value_or(candidate);
    const std::vector<Verbatim> cells = cells_of(line, delimiter, record);
    const auto known = std::count_if(cells.begin(), cells.end(), [&](const Verbatim& cell) {
      return rule.recognises(cell.text);
    });
    // The words of a title are no header, unless every one is a known name.
    if (known <= most || (delimiter == Dialect::spaces && known < std::ssize(cells))) continue;
    most = known;
    dialect_.delimiter = cells.size() == 1 ? Dialect::one_column : delimiter;
  }
  if (most == 0) return false;
  header_line_ = line;
  name_columns(cells_of(line, dialect_.delimiter, record));
  return true;
}

/// Words parted by spaces are a header, and no title, if a row of as many numbers follows.
bool TableReader::try_spaced_header(std::string_view above, std::string_view line,
                                    const HeaderRule& rule) {
  Record header;
  Record record;
  const std::vector<Verbatim> names = cells_of(above, Dialect::spaces, header);
  const std::vector<Verbatim> cells = cells_of(line, Dialect::spaces, record);
  if (names.size() < 2 || names.size() != cells.size() ||
      std::ranges::none_of(cells, looks_like_a_number) ||
      std::ranges::none_of(names, [&](const Verbatim& cell) { return rule.recognises(cell.text); }))
    return false;
  dialect_.delimiter = Dialect::spaces;
  header_line_ = above;
  name_columns(names);
  return true;
}

/// The data start at the first line that has a cell for each name, and a number among them.
bool TableReader::try_given_names(std::string_view line, const Names& names) {
  Record record;
  for (const char candidate : delimiters) {
    dialect_.delimiter =
        names.size() == 1 ? Dialect::one_column : declared_delimiter_.value_or(candidate);
    const std::vector<Verbatim> cells = cells_of(line, dialect_.delimiter, record);
    if (cells.size() != names.size() || std::ranges::none_of(cells, looks_like_a_number)) continue;
    // Any title with a number in it, such as "Run 7", has cells if spaces part them.
    if (dialect_.delimiter == Dialect::spaces && !looks_like_a_number(cells[0])) continue;
    std::vector<Verbatim> named;
    for (const std::string& name : names) named.push_back({name});
    name_columns(named);
    return true;
  }
  return false;
}

bool TableReader::try_first_numbers(std::string_view line, std::string_view above) {
  if (is_comment(above)) above = trimmed(above).substr(1);
  Record record;
  Record header;
  dialect_.delimiter = declared_delimiter_.value_or(Dialect::one_column);
  for (const char delimiter : delimiters) {
    // Under a header of one name, 1,5 is one number.
    const bool one_number = delimiter == ',' && looks_like_a_number({line}) &&
                            (dialect_.decimal == Decimal::comma ||
                             (!above.empty() && above.find(',') == std::string_view::npos));
    if (dialect_.delimiter == Dialect::one_column && !one_number &&
        cells_of(line, delimiter, record).size() > 1) {
      dialect_.delimiter = delimiter;
    }
  }
  const std::vector<Verbatim> cells = cells_of(line, dialect_.delimiter, record);
  const auto numbers = std::count_if(cells.begin(), cells.end(), looks_like_a_number);
  std::vector<Verbatim> names = cells_of(above, dialect_.delimiter, header);
  const bool named = !above.empty() && names.size() == cells.size();
  // A title may hold a year, but a row without a header holds nothing but numbers.
  const auto filled = std::count_if(cells.begin(), cells.end(),
                                    [](const Verbatim& cell) { return !cell.text.empty(); });
  if (numbers == 0 || (numbers < filled && !(named && dialect_.delimiter != Dialect::spaces)))
    return false;
  if (named) header_line_ = above;
  if (!named) names.assign(cells.size(), {});
  name_columns(names);
  return true;
}

void TableReader::name_columns(const std::vector<Verbatim>& cells) {
  std::size_t count = cells.size();
  const bool has_names = std::any_of(cells.begin(), cells.end(),
                                     [](const Verbatim& cell) { return !cell.text.empty(); });
  while (has_names && cells[count - 1].text.empty()) --count;
  std::set<std::string> seen;
  columns_.clear();
  for (std::size_t i = 0; i < count; ++i) {
    columns_.push_back(cells[i].text.empty() ? fmt::format("column{}", i + 1)
                                             : std::string(cells[i].text));
    if (!seen.insert(columns_.back()).second) {
      refuse("{}: line {} has two columns named '{}'; rename one", input_.name(), line_,
             printable(columns_.back()));
    }
  }
}

void TableReader::name_json_columns(const HeaderRule& rule) {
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
  if (rule.recognises ? std::none_of(columns_.begin(), columns_.end(), rule.recognises)
                      : columns_.empty()) {
    refuse("{} has no key with {}{}", input_.name(), rule.recognises ? rule.wanted : "numbers",
           fault);
  }
}

}  // namespace nadir
