#include "batch/reading.hpp"

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "batch/spacing.hpp"

namespace nadir {
namespace {

/// In the order of preference.
constexpr std::array delimiters = {'\t', ';', ',', '|', Dialect::spaces, Dialect::one_column};

using Shapes = std::vector<CellShape>;

std::size_t count_of(const Shapes& shapes, CellShape shape) {
  return static_cast<std::size_t>(std::ranges::count(shapes, shape));
}

/// The lines as one delimiter cuts them.
class Cutting {
 public:
  Cutting(const Names& lines, char delimiter, const HeaderRule& rule)
      : lines_(lines), delimiter_(delimiter), rule_(rule) {}

  /// A reading for each line that has a name which the caller is looking for.
  void add_named_readings(std::vector<TableReading>& readings) {
    for (std::size_t at = 0; at < std::min(lines_.size(), limits::lines_above_header + 1); ++at) {
      if (!has_a_letter(lines_[at])) continue;
      for (Names& titles : titles_in(at)) {
        TableReading reading{{.delimiter = delimiter_}, std::move(titles), at, at + 1};
        reading.known =
            static_cast<std::size_t>(std::ranges::count_if(reading.titles, rule_.recognises));
        if (reading.known == 0) continue;
        add_row_names(reading);
        if (!suits_delimiter(reading.titles.size())) continue;
        skip_units(reading);
        if (is_comment(lines_[at]) && reading.first_row > at + 1) continue;
        judge(reading);
        // The words of a title, of a comment, or of a line with numbers, are a header only over
        // rows that bear them out.
        const bool needs_rows =
            is_comment(lines_[at]) || count_of(shapes(at), CellShape::value) > 0 ||
            (delimiter_ == Dialect::spaces && reading.known < reading.titles.size());
        if (reading.agreement > 0 || !needs_rows) readings.push_back(std::move(reading));
      }
    }
  }

  /// For a table of numbers that need have no header. It has the columns of `names`, if there are
  /// any.
  void add_plain_reading(std::vector<TableReading>& readings, const Names& names) {
    const std::size_t count = names.empty() ? usual_count(0) : names.size();
    if (count == 0 || !suits_delimiter(count)) return;
    const std::vector<bool> numeric = numeric_columns(0, count);
    const auto has_a_word = [&](std::size_t at) {
      for (std::size_t i = 0; i < std::min(count, shapes(at).size()); ++i) {
        if (numeric[i] && shapes(at)[i] == CellShape::word && !formula_value(cells(at)[i]))
          return true;
      }
      return false;
    };
    // Any line that could be a row is one, so that a faulty row is never taken for a title.
    const auto is_a_row = [&](std::size_t at) {
      return !is_comment(lines_[at]) && !has_a_word(at) &&
             (count_of(shapes(at), CellShape::value) > 0 ||
              count_of(shapes(at), CellShape::word) == 0);
    };
    const bool has_numbers = std::ranges::count(numeric, true) > 0;
    std::size_t first = 0;
    while (first < lines_.size() && !(is_a_row(first) && cells(first).size() == count &&
                                      count_of(shapes(first), CellShape::value) > 0))
      ++first;
    if (first == lines_.size() && rule_.may_hold_lists && !has_numbers) first = 0;
    if (first == lines_.size()) return;
    for (std::size_t at = first; at-- > 0 && (is_comment(lines_[at]) || is_a_row(at));)
      first = is_a_row(at) ? at : first;

    TableReading reading{{.delimiter = delimiter_}, names, {}, first};
    reading.titles.resize(count);
    find_header_above(reading, names.empty());
    judge(reading);
    readings.push_back(std::move(reading));
  }

 private:
  /// A table of one column is that under every delimiter, and is considered once.
  [[nodiscard]] bool suits_delimiter(std::size_t count) const {
    return (count == 1) == (delimiter_ == Dialect::one_column);
  }

  /// None if the line is malformed. Empty cells at its end do not count.
  const Names& cells(std::size_t at) {
    auto [found, is_new] = cells_.try_emplace(at);
    if (is_new) found->second = cells_in(lines_[at], delimiter_);
    return found->second;
  }

  const Shapes& shapes(std::size_t at) {
    auto [found, is_new] = shapes_.try_emplace(at);
    if (is_new) std::ranges::transform(cells(at), std::back_inserter(found->second), shape_of);
    return found->second;
  }

  [[nodiscard]] std::vector<Names> titles_in(std::size_t at) {
    std::string_view line = trimmed(lines_[at]);
    const bool is_marked = line.starts_with('#') || line.starts_with('%');
    std::vector<Names> ways;
    const auto add = [&](std::string_view text) {
      for (Names& titles : delimiter_ == Dialect::spaces
                               ? spaced_titles(text)
                               : std::vector<Names>(1, cells_in(text, delimiter_)))
        ways.push_back(std::move(titles));
    };
    add(lines_[at]);
    if (is_marked) add(line.substr(std::min(line.find_first_not_of("#%"), line.size())));
    return ways;
  }

  /// The commonest count of cells among the lines from `first` on that hold a number.
  std::size_t usual_count(std::size_t first) {
    std::map<std::size_t, std::size_t> tally;
    for (std::size_t at = first; at < lines_.size(); ++at) {
      if (!is_comment(lines_[at]) && count_of(shapes(at), CellShape::value) > 0)
        ++tally[cells(at).size()];
    }
    std::size_t usual = 0;
    for (const auto& [count, lines] : tally)
      usual = usual == 0 || lines >= tally[usual] ? count : usual;
    return usual;
  }

  /// Those with more numbers than words, in the rows from `first` on that have a number and `count`
  /// cells.
  std::vector<bool> numeric_columns(std::size_t first, std::size_t count) {
    std::vector<int> lead(count);
    for (std::size_t at = first; at < lines_.size(); ++at) {
      if (is_comment(lines_[at]) || shapes(at).size() != count ||
          count_of(shapes(at), CellShape::value) == 0)
        continue;
      for (std::size_t i = 0; i < count; ++i)
        lead[i] += shapes(at)[i] == CellShape::value  ? 1
                   : shapes(at)[i] == CellShape::word ? -1
                                                      : 0;
    }
    std::vector<bool> numeric;
    numeric.reserve(lead.size());
    for (const int numbers : lead) numeric.push_back(numbers > 0);
    return numeric;
  }

  /// R and pandas write a name before each row, and none above them. The spare cell could also be
  /// the last, so the first must show what it is: by its quotes, by the room that the header leaves
  /// for it, or as a word where a number is wanted.
  void add_row_names(TableReading& reading) {
    const std::size_t count = reading.titles.size();
    const std::size_t indent = lines_[reading.first_row - 1].find_first_not_of(' ');
    std::size_t named = 0;
    for (std::size_t at = reading.first_row;
         at < lines_.size() && delimiter_ != Dialect::one_column; ++at) {
      if (is_comment(lines_[at])) continue;
      if (cells(at).size() != count + 1) return;
      const bool has_room = delimiter_ == Dialect::spaces &&
                            lines_[at].find(cells(at)[0]) + cells(at)[0].size() <= indent;
      const bool is_quoted = lines_[at].starts_with('"') &&
                             lines_[reading.first_row - 1].starts_with('"') &&
                             (delimiter_ != ',' || cells(at)[0] == std::to_string(named + 1));
      const bool displaces_a_number = shapes(at)[0] == CellShape::word && !rule_.may_hold_lists &&
                                      rule_.recognises(reading.titles[0]);
      if (!is_quoted && !has_room && !displaces_a_number) return;
      ++named;
    }
    if (named > 0) reading.titles.insert(reading.titles.begin(), "");
  }

  /// Such a line has no number, and under no column of words a word of its own.
  bool holds_units(std::size_t at, const std::vector<bool>& numeric) {
    const Names& words = cells(at);
    if (lines_[at].find_first_not_of("-=_+:|;, \t") == std::string::npos &&
        std::ranges::count(lines_[at], '-') > 1)
      return true;
    if (count_of(shapes(at), CellShape::word) == 0 || count_of(shapes(at), CellShape::value) > 0 ||
        is_comment(lines_[at]))
      return false;
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (shapes(at)[i] != CellShape::word || depth_change(words[i][0]) > 0) continue;
      const bool is_under_words =
          delimiter_ != Dialect::spaces && (i >= numeric.size() || !numeric[i]);
      // Alone on its line, a longer word is more likely a faulty number.
      const bool is_lone_word =
          words.size() == 1 && words[i].size() > 2 && std::ranges::all_of(words[i], is_letter);
      if (is_under_words || is_lone_word || formula_value(words[i])) return false;
    }
    return std::ranges::count(numeric, true) > 0;
  }

  void skip_units(TableReading& reading) {
    constexpr std::size_t most_rows_of_units = 3;
    const std::vector<bool> numeric = numeric_columns(reading.first_row, reading.titles.size());
    const std::size_t end = std::min(reading.first_row + most_rows_of_units, lines_.size());
    while (reading.first_row < end && holds_units(reading.first_row, numeric)) ++reading.first_row;
  }

  /// The highest line that has a title for each column, and only units between itself and the rows.
  void find_header_above(TableReading& reading, bool takes_titles) {
    const std::size_t count = reading.titles.size();
    const std::vector<bool> numeric = numeric_columns(reading.first_row, count);
    for (std::size_t at = reading.first_row; at-- > 0;) {
      const std::vector<Names> ways = titles_in(at);
      // A last column of remarks may be empty in most rows.
      const bool may_be_longer =
          delimiter_ != Dialect::spaces && count > 1 && takes_titles && reading.header;
      const auto titles = std::find_if(ways.rbegin(), ways.rend(), [&](const Names& way) {
        return way.size() == count || (may_be_longer && way.size() > count);
      });
      const bool is_rule = count_of(shapes(at), CellShape::word) == 0 || !has_a_letter(lines_[at]);
      if (reading.header && count_of(shapes(at), CellShape::value) > 0) return;
      if (titles != ways.rend() && !(is_rule && holds_units(at, numeric))) {
        reading.header = at;
        if (takes_titles) reading.titles = *titles;
        if (count == 1) return;  // whose title looks like any other line
      }
      if (!holds_units(at, numeric)) return;
    }
  }

  /// A row agrees if its cells find their columns, and those that the caller wants hold numbers.
  /// Without names to go by, it agrees as far as its cells are numbers.
  void judge(TableReading& reading) {
    if (delimiter_ == Dialect::spaces) {
      std::vector<std::string_view> rows;
      for (std::size_t at = reading.first_row; at < lines_.size(); ++at) {
        if (!is_comment(lines_[at])) rows.emplace_back(lines_[at]);
      }
      learn_spacing(reading.dialect, reading.titles.size(),
                    reading.header ? lines_[*reading.header] : "", rows);
    }
    std::vector<std::size_t> wanted;
    for (std::size_t i = 0; i < reading.titles.size(); ++i) {
      if (reading.known == 0 || rule_.recognises(reading.titles[i])) wanted.push_back(i);
    }
    double rows = 0;
    Record record;
    for (std::size_t at = reading.first_row; at < lines_.size(); ++at) {
      if (is_comment(lines_[at])) continue;
      ++rows;
      try {
        record.read(lines_[at], reading.dialect, reading.titles);
      } catch (const InputError&) {
        continue;
      }
      const auto holds_a_number = [&](std::size_t i) {
        const std::string_view text = record.cells[i].text;
        return shape_of(text) == CellShape::value ||
               (text.find(',') == std::string_view::npos && formula_value(text));
      };
      const auto numbers = static_cast<double>(std::ranges::count_if(wanted, holds_a_number));
      const double share = numbers / static_cast<double>(wanted.size());
      const bool needs_no_number = rule_.may_hold_lists && (delimiter_ != Dialect::spaces ||
                                                            reading.known == reading.titles.size());
      reading.agreement += reading.known == 0 ? share : needs_no_number || share == 1 ? 1 : 0;
    }
    if (rows > 0) reading.agreement /= rows;
  }

  const Names& lines_;
  char delimiter_;
  const HeaderRule& rule_;
  std::map<std::size_t, Names> cells_;
  std::map<std::size_t, Shapes> shapes_;
};

/// Of two that rank alike, the earlier delimiter and the higher header are preferred.
auto rank_of(const TableReading& reading, const Names& lines) {
  const bool is_plain_header = reading.header && !is_comment(lines[*reading.header]) &&
                               std::ranges::none_of(reading.titles, [](const std::string& title) {
                                 return shape_of(title) == CellShape::value;
                               });
  const bool is_borne_out = reading.known > 0 && reading.agreement >= 0.5;
  return std::tuple(is_borne_out, reading.known, reading.agreement, is_plain_header,
                    reading.known > 0 && reading.titles.size() > 1);
}

/// The same titles over the same rows may still be given other cells, as in `1 000,5`.
void refuse_a_rival(const TableReading& best, const TableReading& rival, const Names& lines) {
  if (rival.titles != best.titles || rival.first_row != best.first_row ||
      rival.dialect.delimiter == best.dialect.delimiter)
    return;
  for (std::size_t at = best.first_row; at < lines.size(); ++at) {
    const Names one = cells_in(lines[at], best.dialect.delimiter);
    const Names other = cells_in(lines[at], rival.dialect.delimiter);
    const auto is_a_value = [](const std::string& cell) {
      return shape_of(cell) == CellShape::value;
    };
    if (one != other && one.size() == other.size() && std::ranges::all_of(one, is_a_value) &&
        std::ranges::all_of(other, is_a_value))
      refuse("the row '{}' can be cut in two ways; add --delimiter {} or --delimiter {}",
             printable(lines[at]), delimiter_name(best.dialect.delimiter),
             delimiter_name(rival.dialect.delimiter));
  }
}

}  // namespace

bool is_comment(std::string_view line) {
  constexpr std::array errors = {"#N/A",  "#DIV/0!", "#NAME?", "#VALUE!",
                                 "#REF!", "#NUM!",   "#NULL!"};
  line = trimmed(line);
  const auto starts_line = [line](const char* error) { return line.starts_with(error); };
  return line.starts_with("```") ||
         (line.starts_with('#') && std::ranges::none_of(errors, starts_line));
}

bool is_blank(std::string_view line) {
  return std::ranges::all_of(line, [](char c) {
    return is_space(c) || c == ',' || c == ';' || c == '"' || c == '|' || c == '\x1A';
  });
}

std::string_view delimiter_name(char delimiter) {
  constexpr std::array<std::string_view, delimiters.size() + 1> names = {
      "tab", "semicolon", "comma", "bar", "space", "none", "other"};
  return names[static_cast<std::size_t>(std::ranges::find(delimiters, delimiter) -
                                        delimiters.begin())];
}

std::optional<TableReading> choose_reading(const Names& lines, const HeaderRule& rule,
                                           const FileOptions& options) {
  std::vector<char> candidates(delimiters.begin(), delimiters.end());
  if (options.delimiter) candidates = {*options.delimiter, Dialect::one_column};
  if (options.decimal == Decimal::comma)
    std::stable_partition(candidates.begin(), candidates.end(), [](char c) { return c != ','; });
  std::vector<TableReading> readings;
  for (const char delimiter : candidates) {
    Cutting cutting(lines, delimiter, rule);
    rule.recognises&& options.column_names.empty()
        ? cutting.add_named_readings(readings)
        : cutting.add_plain_reading(readings, options.column_names);
  }
  if (readings.empty()) return std::nullopt;
  const auto rank = [&](const TableReading& reading) { return rank_of(reading, lines); };
  const TableReading& best = *std::ranges::max_element(readings, {}, rank);
  for (const TableReading& rival : readings) {
    if (rival.agreement == best.agreement) refuse_a_rival(best, rival, lines);
  }
  return best;
}

}  // namespace nadir
