#include "batch/data_file.hpp"

#include "base/interrupt.hpp"
#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "batch/columns.hpp"
#include "batch/group_column.hpp"
#include "batch/row_filter.hpp"
#include "batch/stream.hpp"
#include "job/groups.hpp"
#include "report/progress.hpp"

namespace nadir {
namespace {

/// The cell that calls its row a summary of the others.
std::optional<std::string> summary_label(const Record& record) {
  static const std::vector<std::string_view> labels = split(
      "total|totals|grand total|subtotal|sub-total|sum|mean|average|avg|median|stdev|overall|"
      "summe|gesamt|mittelwert|durchschnitt|totale|totaal|somme|moyenne|promedio",
      '|');
  constexpr std::size_t longest = 20;
  for (const Verbatim& cell : record.cells) {
    if (cell.text.empty() || cell.text.size() > longest || !is_letter(cell.text[0])) continue;
    const std::string words = lower_case(cell.text.substr(0, cell.text.find_first_of(":(.")));
    if (std::ranges::count(labels, trimmed(words)) > 0) return std::string(cell.text);
  }
  return std::nullopt;
}

/// Rows are taken in order. Remarks and totals are held back, since at the foot they are no data.
class DataReader {
 public:
  DataReader(TableReader& reader, Binding binding, const Request& request)
      : reader_(reader),
        places_(std::move(binding.places)),
        skips_bad_rows_(request.files.skips_bad_rows),
        groups_(places_.size()),
        row_(places_.size()) {
    table_.names = std::move(binding.names);
    table_.columns.resize(places_.size());
    table_.headers = reader.columns();
    if (request.where) filter_ = std::make_unique<RowFilter>(*request.where, reader);
    const Names indices = request.problem.command == Command::fit
                              ? group_indices(request.problem.formula.value_or(""))
                              : Names();
    for (std::size_t i = 0; i < places_.size(); ++i) {
      if (has(indices, table_.names[i])) groups_[i] = std::make_unique<GroupColumn>();
    }
  }

  DataTable read(Names& notes) {
    constexpr std::size_t rows_at_once = 4096;
    ProgressLine progress;
    for (Lines lines; reader_.next(lines, rows_at_once);) {
      for (const Lines::Entry& entry : lines.entries)
        take(lines[entry], *lines.dialect, entry.line);
      if (progress.is_due()) progress.show(fmt::format("{} rows read", table_.rows));
    }
    progress.clear();
    if (interrupt_requested) refuse("interrupted while reading {}", file());
    if (table_.rows == 0 && filtered_rows_ > 0)
      refuse("--where leaves none of the {} of {}", counted(filtered_rows_, "row"), file());
    if (table_.rows == 0) release_held();
    if (table_.rows == 0)
      refuse("{}{}", file(), bad_rows_ > 0 ? ": " + first_fault_ : " has no rows");
    check_clocks();
    notes = reader_.notes(record_.conversions);
    note_rows(notes);
    settle_groups(notes);
    return std::move(table_);
  }

 private:
  struct Held {
    std::int64_t line;
    std::string text, fault;
    Vector row;
  };

  [[nodiscard]] const std::string& file() const { return reader_.input().name(); }

  void take(std::string_view text, const Dialect& dialect, std::int64_t line) {
    std::string fault;
    try {
      record_.read(text, dialect, reader_.columns());
      if (filter_ && !filter_->admits(record_, dialect)) {
        ++filtered_rows_;
        last_line_ = line;
        return;
      }
      for (std::size_t i = 0; i < row_.size(); ++i) {
        row_[i] = groups_[i] ? groups_[i]->code(record_, places_[i], dialect, table_.names[i])
                             : record_.number(places_[i], dialect, table_.names[i]);
        if (!std::isfinite(row_[i])) refuse("{} is not finite", table_.names[i]);
      }
    } catch (const Ambiguity& error) {
      refuse("{}: line {}: {}", file(), line, error.what());
    } catch (const InputError& error) {
      fault = fmt::format("line {}: {}", line, error.what());
    }
    const bool is_set_off = line > std::exchange(last_line_, line) + 1 || !held_.empty();
    const bool has_other_cells = !fault.empty() || record_.cells.size() > row_.size();
    const std::optional<std::string> label =
        has_other_cells ? summary_label(record_) : std::nullopt;
    if (!label && fault.empty() && has_other_cells) watch_for_a_foot(line, is_set_off);
    if (label || (!fault.empty() && is_a_remark(text, dialect, is_set_off)))
      return held_.push_back({line, label.value_or(std::string(text)), fault, row_});
    if (!held_.empty()) release_held();
    fault.empty() ? keep(row_) : reject(fault);
  }

  /// A summary may have any label. It shows as words in the first column, under a row that had none
  /// there or under a blank line.
  void watch_for_a_foot(std::int64_t line, bool is_set_off) {
    const std::string_view first = record_.cells[0].text;
    const bool is_labelled = !first.empty() && is_letter(first[0]) && !record_.cells[0].is_number;
    if (!is_labelled) {
      foot_.clear();
    } else if (foot_.empty() && table_.rows > 0 && (is_set_off || !was_labelled_)) {
      foot_ = fmt::format("line {}, '{}', is used as data", line, printable(first));
      rows_above_foot_ = table_.rows;
    }
    was_labelled_ = is_labelled;
  }

  /// It starts with words, and is not just a row with a faulty cell: it has another shape, or
  /// stands after a blank line, with no number.
  [[nodiscard]] bool is_a_remark(std::string_view text, const Dialect& dialect,
                                 bool is_set_off) const {
    const Names cells = dialect.is_json ? Names() : cells_in(text, dialect.delimiter);
    if (cells.empty() || shape_of(cells[0]) != CellShape::word) return false;
    const auto is_a_value = [](const std::string& cell) {
      return shape_of(cell) == CellShape::value;
    };
    if (is_set_off && std::ranges::none_of(cells, is_a_value)) return true;
    if (dialect.delimiter == Dialect::one_column) return cells[0].find(' ') != std::string::npos;
    return places_[0] == 0 ? cells.size() != reader_.columns().size()
                           : cells.size() == 1 && cells[0].find(' ') != std::string::npos;
  }

  /// Data have followed, so these were no foot.
  void release_held() {
    for (const Held& one : std::exchange(held_, {})) {
      if (one.fault.empty() && kept_summary_.empty())
        kept_summary_ =
            fmt::format("line {}, '{}', is used as data", one.line, printable(one.text));
      one.fault.empty() ? keep(one.row) : reject(one.fault);
    }
  }

  void keep(const Vector& row) {
    if (bad_rows_ > 0) require_skipping();
    for (std::size_t i = 0; i < row.size(); ++i) table_.columns[i].push_back(row[i]);
    if (++table_.rows > limits::data_rows)
      refuse("{} has more than the limit of {} rows", file(), limits::data_rows);
  }

  void reject(const std::string& fault) {
    if (bad_rows_++ == 0) first_fault_ = fault;
    if (table_.rows > 0) require_skipping();
  }

  /// Called only once there is a good row, so that the advice leaves something.
  void require_skipping() const {
    if (!skips_bad_rows_)
      refuse("{}: {}; --skip-bad-rows leaves such rows out", file(), first_fault_);
  }

  /// Times that rise, but for a fall of over half a day, have passed midnight.
  void check_clocks() const {
    constexpr double half_a_day = 43'200;
    const auto& timelines = reader_.sample().dialect->timelines;
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const std::optional<Timeline> timeline =
          places_[i] < timelines.size() ? timelines[places_[i]] : std::nullopt;
      if (!timeline || timeline->has_dates() || groups_[i]) continue;
      const Vector& times = table_.columns[i];
      const auto falls_a_little = [](double a, double b) { return b < a && b > a - half_a_day; };
      if (!std::ranges::is_sorted(times) &&
          std::ranges::adjacent_find(times, falls_a_little) == times.end())
        refuse(
            "{}: the times in {} seem to pass midnight; write their dates before them, or sort the "
            "rows",
            file(), table_.names[i]);
    }
  }

  void note_rows(Names& notes) {
    // A label that stands among the rows too is the name of a group.
    if (!kept_summary_.empty() &&
        std::ranges::all_of(held_, [](const Held& one) { return one.fault.empty(); }))
      release_held();
    // More rows than a mean and the like would fill are a group of their own.
    constexpr std::size_t longest_foot = 5;
    if (kept_summary_.empty() && table_.rows - rows_above_foot_ <= longest_foot)
      kept_summary_ = foot_;
    if (!kept_summary_.empty())
      notes.push_back(
          fmt::format("{}: {}; if it sums up other rows, put # before it", file(), kept_summary_));
    for (std::size_t i = 0; i < places_.size(); ++i) {
      // Spreadsheets number the days of the years 1982 to 2064 so.
      const auto is_a_serial_day = [](double x) { return x > 30'000 && x < 60'000; };
      if (lower_case(table_.names[i]).find("date") != std::string::npos &&
          std::ranges::all_of(table_.columns[i], is_a_serial_day))
        notes.push_back(fmt::format(
            "{}: {} holds plain numbers, so its days count from 1900, not from the first row",
            file(), table_.names[i]));
    }
    if (!held_.empty())
      notes.push_back(fmt::format("{}: skipped {} under the data, from line {}, '{}'", file(),
                                  counted(held_.size(), "line"), held_[0].line,
                                  printable(held_[0].text, 30)));
    if (bad_rows_ > 0)
      notes.push_back(fmt::format("{}: skipped {}, the first at {}", file(),
                                  counted(bad_rows_, "bad row"), first_fault_));
  }

  void settle_groups(Names& notes) {
    for (std::size_t i = 0; i < groups_.size(); ++i) {
      if (!groups_[i]) continue;
      Names labels = groups_[i]->settle(table_.columns[i]);
      if (labels.empty())
        notes.push_back(fmt::format(
            "{0}: no two rows have the same {1}, so [{1}] is a factor, and makes no groups", file(),
            table_.names[i]));
      else
        table_.groupings.push_back({table_.names[i], std::move(labels)});
    }
  }

  TableReader& reader_;
  std::vector<std::size_t> places_;
  bool skips_bad_rows_;
  std::unique_ptr<RowFilter> filter_;
  std::vector<std::unique_ptr<GroupColumn>> groups_;  ///< Null for a column of numbers.
  DataTable table_;
  Record record_;
  Vector row_;
  std::vector<Held> held_;
  std::int64_t last_line_ = 0;
  std::size_t bad_rows_ = 0, filtered_rows_ = 0;
  std::string first_fault_, kept_summary_;
  std::string foot_;  ///< Tells of the first of the last rows, if they may sum up the others.
  std::size_t rows_above_foot_ = 0;
  bool was_labelled_ = false;
};

}  // namespace

std::shared_ptr<const DataTable> read_data(Request& request, Names& notes) {
  const auto words_to_bind = [&request] {
    Names words = column_words(request.problem);
    for (const auto* given : {&request.problem.assignments, &request.rows.sweeps}) {
      for (const Assignment& assignment : *given) std::erase(words, assignment.name);
    }
    return words;
  };
  TableReader reader =
      open_table(request.files, request.data.value_or("-"), header_with_any_of(words_to_bind()));
  spell_as_columns(request.problem, reader, !request.rows.params);
  Binding binding = bind_columns(reader, words_to_bind(), Units::ignored);
  if (binding.names.empty())
    refuse("--data: the formula uses none of the columns {}",
           printable(joined(reader.columns()), 200));
  return std::make_shared<DataTable>(DataReader(reader, std::move(binding), request).read(notes));
}

}  // namespace nadir
