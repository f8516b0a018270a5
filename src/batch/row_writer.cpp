#include "batch/row_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <list>

#include "base/text.hpp"
#include "nadir/error.hpp"

namespace nadir {
namespace {

Columns renamed(Columns inputs, const ResultColumns& results) {
  for (Column& input : inputs) {
    const auto same_name = [&](const ResultColumn& result) {
      return result.column.name == input.name;
    };
    if (input.name != "method" && std::any_of(results.begin(), results.end(), same_name))
      input.name = "input_" + input.name;
  }
  return inputs;
}

/// A batch's own `method` column stands for the result's, and shows the method that was used.
ResultColumns results_beside(const Columns& inputs, ResultColumns results) {
  if (std::any_of(inputs.begin(), inputs.end(),
                  [](const Column& input) { return input.name == "method"; })) {
    std::erase_if(results,
                  [](const ResultColumn& result) { return result.column.name == "method"; });
  }
  return results;
}

}  // namespace

Columns input_columns(const TableReader& table) {
  Columns columns;
  for (const std::string& name : table.columns())
    columns.push_back({name, Look::text, 0, table.input().is_regular_file() ? 1U : 10U});
  Record record;
  for (const Lines::Entry& entry : table.sample().entries) {
    try {
      record.read(table.sample()[entry], *table.sample().dialect, table.columns());
    } catch (const InputError&) {
      continue;  // it is reported in its place
    }
    for (std::size_t i = 0; i < columns.size(); ++i) {
      columns[i].width = std::max(columns[i].width,
                                  character_count(printable(record.cells[i].text, widest_input)));
    }
  }
  // In a table, the later columns make room for the answer.
  for (std::size_t i = 1; i < columns.size(); ++i)
    columns[i].rank = static_cast<int>(std::min<std::size_t>(i, 90)) + 2;
  return columns;
}

RowWriter::RowWriter(Columns inputs, ResultColumns results, const Style& style)
    : whole_json_(style.is_json() && style.columns.empty()),
      style_(&style),
      results_(results_beside(inputs, std::move(results))),
      inputs_(renamed(std::move(inputs), results_)),
      layout_(columns_of(results_, inputs_), style),
      cells_(inputs_.size() + results_.size()) {
  for (const std::size_t column : layout_.chosen()) {
    if (column < inputs_.size()) continue;
    wanted_.push_back(column - inputs_.size());
    if (results_[wanted_.back()].is_label) labels_ = Labels::with;
  }
}

void RowWriter::set_inputs(const Record& record) {
  record_ = &record;
  for (std::size_t i = 0; i < record.cells.size(); ++i) cells_[i] = record.cells[i];
}

std::string RowWriter::complain(Piece& piece, std::string_view message, std::int64_t line) const {
  std::string complaint =
      line > 0 ? fmt::format("line {}: {}", line, message) : std::string(message);
  ++piece.failed;
  if (piece.complaints.size() < most_complaints) {
    std::string place;
    for (std::size_t i = 0; line == 0 && i < inputs_.size(); ++i)
      place += fmt::format("{}={}: ", inputs_[i].name, json_of(cells_[i]));
    piece.complaints.push_back(place + complaint);
  }
  return complaint;
}

const Outcome& RowWriter::run(Piece& piece, Job& job, std::int64_t line) {
  const Outcome& outcome = job.run(nullptr, labels_, whole_json_ ? style_ : nullptr);
  add(piece, job, outcome, line);
  return outcome;
}

void RowWriter::add(Piece& piece, const Job& job, const Outcome& outcome, std::int64_t line) {
  ++piece.rows;
  const bool ok = outcome.verdict.is_done();
  const std::string complaint = ok ? std::string() : complain(piece, outcome.message(), line);
  if (style_->quiet) {
    piece.text += ok ? bare_answer(outcome, *style_) : "nan\n";
  } else if (whole_json_) {
    add_json(piece, job.heading() + outcome.fields, ok ? 0 : line);
  } else {
    for (const ResultRow& row : outcome.rows) {
      for (const std::size_t i : wanted_) {
        cells_[inputs_.size() + i] = !ok && results_[i].column.name == "message"
                                         ? Cell(complaint)
                                         : results_[i].cell(outcome, row);
      }
      add_cells(piece, &row == &outcome.rows.back() ? complaint : std::string_view());
    }
  }
}

void RowWriter::add_refusal(Piece& piece, std::string_view cause, std::int64_t line) {
  ++piece.rows;
  cause = cause.substr(0, cause.find('\n'));  // a caret needs lines of its own
  const std::string complaint = complain(piece, cause, line);
  const std::string_view status = name_of(Status::bad_input);
  if (style_->quiet) {
    piece.text += "nan\n";
    return;
  }
  if (whole_json_)
    return add_json(piece, {{"ok", false}, {"status", status}, {"message", complaint}}, line);
  for (const std::size_t i : wanted_) {
    const std::string& name = results_[i].column.name;
    cells_[inputs_.size() + i] = name == "status"    ? Cell(status)
                                 : name == "ok"      ? Cell(false)
                                 : name == "message" ? Cell(complaint)
                                                     : Cell();
  }
  add_cells(piece, complaint);
}

void RowWriter::add_cells(Piece& piece, std::string_view complaint) {
  if (style_->format == Format::json) piece.text += ",\n    ";
  layout_.append(piece.text, cells_);
  if (style_->format == Format::jsonl) piece.text += '\n';
  if (style_->format == Format::table && !complaint.empty() && style_->columns.empty()) {
    piece.text += "    " + printable(complaint, page_width - 7) + "\n";
  }
  if (record_ != nullptr && !record_->extras.empty() && style_->columns.empty())
    piece.lost_key = record_->extras.front().first;
}

void RowWriter::add_json(Piece& piece, Fields result, std::int64_t line) const {
  Fields row;
  std::list<std::string> new_names;
  const auto pass = [&](const std::string& name, const Cell& cell) {
    const bool is_taken = std::ranges::find(result, name, &NamedValue::name) != result.end();
    const bool restated =
        name == "command" || name == "formula" || name == "method" || name == "exec";
    if (is_taken && restated) return;
    const bool clashes = is_taken || (name == "line" && line > 0);
    row.push_back({clashes ? new_names.emplace_back("input_" + name) : name, cell});
  };
  for (std::size_t i = 0; i < inputs_.size(); ++i) pass(inputs_[i].name, cells_[i]);
  for (std::size_t i = 0; record_ != nullptr && i < record_->extras.size(); ++i)
    pass(record_->extras[i].first, record_->extras[i].second);
  if (line > 0) row.push_back({"line", line});
  if (style_->format == Format::json) piece.text += ",\n    ";
  piece.text += json_of(std::move(row) + std::move(result));
  if (style_->format == Format::jsonl) piece.text += '\n';
}

}  // namespace nadir
