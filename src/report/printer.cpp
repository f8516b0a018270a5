#include "report/printer.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "report/json.hpp"
#include "report/markup.hpp"

namespace nadir {
namespace {

/// A table shows only the start of a long search for a bracket, which says nothing of a method.
constexpr std::int64_t most_search_rows = 8;

bool has_trace(Trace trace, const Style& style) {
  const bool is_wanted = !style.summary && !style.quiet;
  const bool is_table = style.format == Format::table;
  switch (trace) {
    case Trace::none: return false;
    case Trace::steps: return is_wanted;
    case Trace::steps_for_scripts: return is_wanted && !is_table;
    case Trace::progress:
      return is_wanted && (style.format == Format::json || (is_table && style.columns.empty()));
    case Trace::results: break;
  }
  return true;
}

}  // namespace

Printer::Printer(const Job& job, const Style& style, Output& output)
    : TraceRows(job.options().digits),
      job_(job),
      style_(style),
      output_(output),
      trace_(job.kind().trace()),
      shows_trace_(has_trace(trace_, style)),
      result_columns_(job.result_columns()),
      layout_(shows_trace_ ? job.kind().trace_columns() : columns_of(result_columns_), style) {}

void Printer::start() {
  if (std::exchange(started_, true) || style_.quiet) return;
  if (style_.format != Format::json) return output_.write(layout_.header());
  output_.write(fmt::format("{{\n{},\n  \"{}\": [", json_lines(job_.heading()),
                            trace_ == Trace::results ? "points" : "trace"));
}

void Printer::write_row(std::string_view text) {
  progress_.clear();
  start();
  if (style_.format == Format::json && !style_.quiet)
    output_.write(rows_ == 0 ? "\n    " : ",\n    ");
  output_.write(text);
  if (style_.format == Format::jsonl && !style_.quiet) output_.write("\n");
  ++rows_;
  if (job_.external() != nullptr || trace_ == Trace::progress || job_.options().digits)
    output_.flush();
}

void Printer::take(Row cells) {
  if (shows_trace_) write_cells(layout_.with_lags(std::move(cells)));
}

void Printer::write_cells(const Row& cells) {
  std::string text;
  layout_.append(text, cells);
  write_row(text);
}

void Printer::on(const ScalarRow& row) {
  const bool is_search = row.step == steps::search.name && style_.format == Format::table &&
                         job_.external() == nullptr;
  if (!is_search) end_search();
  if (!is_search || ++search_rows_ <= most_search_rows) TraceRows::on(row);
}

void Printer::on(const ScalarRowOf<Big>& row) {
  if (shows_trace_) TraceRows::on(row);
  if (progress_.is_due()) progress_.show(progress_text(job_.kind().method_name(), row));
}

void Printer::end_search() {
  const std::int64_t hidden = std::exchange(search_rows_, 0) - most_search_rows;
  if (hidden > 0 && shows_trace_)
    write_row(fmt::format(" ... {} of search; -f csv shows them\n",
                          counted(static_cast<std::size_t>(hidden), "more row")));
}

bool Printer::shows_message(const Outcome& outcome) const {
  return outcome.listing.has_status() && !style_.quiet && (shows_trace_ || style_.columns.empty());
}

void Printer::on(const DescentRow& row) {
  if (!shows_trace_ && job_.external() == nullptr && progress_.is_due())
    progress_.show(fmt::format("step {}: {:.10g}", row.k, row.fx));
  nests_rows() ? write_row(json_of(fields_of(row))) : TraceRows::on(row);
}

void Printer::on(const Inspection& point) {
  const std::optional<int> digits = job_.options().digits;
  if (style_.quiet) return write_row(bare_text(value_of(point, digits), style_) + "\n");
  nests_rows() ? write_row(json_of(fields_of(point, digits))) : TraceRows::on(point);
}

void Printer::on_long_work(double seconds) {
  if (job_.external() != nullptr && progress_.is_due())
    progress_.show(progress_text(*job_.external(), job_.variables(), seconds));
  if (progress_.is_neglected())
    progress_.show(fmt::format("working, for {:.0f} s so far", seconds));
}

void Printer::on_progress(const ProofRow& row) {
  if (!progress_.is_due()) return;
  progress_.show(
      fmt::format("{} boxes done, {} left, {} found", row.boxes_done, row.boxes_left, row.found));
}

void Printer::write_result_rows(const Outcome& outcome) {
  start();
  for (const ResultRow& row : outcome.rows) {
    if (row.x.empty() && !style_.summary) continue;
    Row cells;
    for (const ResultColumn& column : result_columns_) cells.push_back(column.cell(outcome, row));
    write_cells(cells);
  }
  output_.write(table_end(style_));
}

void Printer::finish(const Outcome& outcome) {
  progress_.clear();
  end_search();
  const bool whole = style_.columns.empty();
  if (style_.quiet) {
    output_.write(bare_answer(outcome, style_));
  } else if (shows_trace_) {
    start();
    if (style_.format == Format::json) {
      output_.write(fmt::format("\n  ],\n{}\n}}\n", json_lines(outcome.fields)));
    } else {
      if (trace_ != Trace::results || style_.format != Format::table)
        output_.write(layout_.footer());
      if (!outcome.listing.text().empty()) output_.write("\n" + render(outcome.listing, style_));
    }
  } else if (style_.format == Format::json) {
    output_.write(json_document(job_.heading() + outcome.fields));
  } else if (style_.format == Format::jsonl && whole && (style_.summary || trace_ == Trace::none)) {
    output_.write(json_of(job_.heading() + outcome.fields) + "\n");
  } else if (style_.format == Format::table && whole) {
    output_.write(render(outcome.listing, style_));
  } else {
    write_result_rows(outcome);
  }
}

}  // namespace nadir
