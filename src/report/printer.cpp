#include "report/printer.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "report/result_json.hpp"
#include "report/result_text.hpp"

namespace nadir {
namespace {

/// A table shows only the start of a long search for a bracket, which says nothing of a method.
constexpr std::int64_t most_search_rows = 8;

bool has_trace(const Job& job, const Style& style) {
  if (job.task() == Task::eval) return true;
  if (style.summary || style.quiet || job.task() == Task::check) return false;
  // People who fit want the parameters, unless they have named a method to watch.
  if (job.fit() != nullptr && job.method()->is_auto() && style.format == Format::table)
    return false;
  // The rows that a script wants from a proof are its solutions, and --columns picks from those.
  return job.task() != Task::proof || style.format == Format::json ||
         (style.format == Format::table && style.columns.empty());
}

}  // namespace

Printer::Printer(const Job& job, const Style& style, Output& output)
    : TraceRows(job.options().digits),
      job_(job),
      style_(style),
      output_(output),
      shows_trace_(has_trace(job, style)),
      result_columns_(result_columns(&job)) {
  Columns columns;
  for (const ResultColumn& result : result_columns_) columns.push_back(result.column);
  layout_.emplace(shows_trace_ ? trace_columns(job) : columns, style);
}

void Printer::start() {
  if (std::exchange(started_, true) || style_.quiet) return;
  if (style_.format != Format::json) return output_.write(layout_->header());
  output_.write(fmt::format("{{\n  {},\n  \"{}\": [", problem_json(job_).members(",\n  "),
                            job_.task() == Task::eval ? "points" : "trace"));
}

void Printer::write_row(std::string_view text) {
  progress_.clear();
  start();
  if (style_.format == Format::json && !style_.quiet)
    output_.write(rows_ == 0 ? "\n    " : ",\n    ");
  output_.write(text);
  if (style_.format == Format::jsonl && !style_.quiet) output_.write("\n");
  ++rows_;
  if (job_.external() != nullptr || job_.task() == Task::proof || job_.options().digits)
    output_.flush();
}

void Printer::take(Row& cells) {
  if (!shows_trace_) return;
  std::string text;
  layout_->append(text, cells);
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
  if (progress_.is_due()) progress_.show(progress_text(job_.method_name(), row));
}

void Printer::end_search() {
  const std::int64_t hidden = std::exchange(search_rows_, 0) - most_search_rows;
  if (hidden > 0 && shows_trace_)
    write_row(fmt::format(" ... {} of search; -f csv shows them\n",
                          counted(static_cast<std::size_t>(hidden), "more row")));
}

bool Printer::shows_message() const {
  return style_.format == Format::table && !style_.quiet && job_.is_a_search() &&
         (shows_trace_ || style_.columns.empty());
}

/// JSON holds the point as one array, where the flat formats have a column for each variable.
void Printer::on(const DescentRow& row) {
  if (!shows_trace_ && progress_.is_due())
    progress_.show(fmt::format("step {}: {:.10g}", row.k, row.fx));
  if (!shows_trace_ || style_.format != Format::json || !style_.columns.empty())
    return TraceRows::on(row);
  write_row(JsonObject()
                .add("k", row.k)
                .add_json("x", point_json(row.x))
                .add("fx", row.fx)
                .add(row.violation ? "violation" : "gradient_norm",
                     row.violation.value_or(row.gradient_norm))
                .add("step", optional_cell(row.step))
                .add("f_evals", row.evaluations.f)
                .add("df_evals", row.evaluations.df)
                .add("d2f_evals", row.evaluations.d2f)
                .add("kind", row.kind)
                .add("change", optional_cell(row.progress.change))
                .add("error", optional_cell(row.progress.error))
                .add("ratio", optional_cell(row.progress.ratio))
                .add("order", optional_cell(row.progress.order))
                .on_one_line());
}

void Printer::on(const Inspection& point) {
  if (style_.quiet) return write_row(value_text(job_, point, style_) + "\n");
  if (style_.format == Format::json && style_.columns.empty())
    return write_row(inspection_json(job_, point));
  TraceRows::on(point);
}

void Printer::on_progress(const ProofRow& row) {
  if (!progress_.is_due()) return;
  progress_.show(
      fmt::format("{} boxes done, {} left, {} found", row.boxes_done, row.boxes_left, row.found));
}

void Printer::write_result_rows(const Outcome& outcome) {
  start();
  if (job_.task() == Task::proof && ResultView{job_, outcome}.x().empty() && !style_.summary)
    return;
  for (std::size_t entry = 0; entry < entry_count(outcome); ++entry) {
    Row cells;
    for (const ResultColumn& column : result_columns_)
      cells.push_back(column.cell({job_, outcome, entry}));
    std::string text;
    layout_->append(text, cells);
    write_row(text);
  }
}

void Printer::finish(const Outcome& outcome) {
  progress_.clear();
  end_search();
  const bool whole = style_.columns.empty();
  if (style_.quiet) {
    if (job_.task() != Task::eval) output_.write(bare_answer(job_, outcome, style_));
  } else if (shows_trace_) {
    start();
    if (style_.format == Format::json) {
      output_.write(fmt::format("\n  ],\n  {}\n}}\n", result_json(job_, outcome).members(",\n  ")));
    } else if (style_.format == Format::table && job_.task() != Task::eval) {
      output_.write(layout_->footnote() + "\n" + result_text(job_, outcome, style_));
    }
  } else if (style_.format == Format::json) {
    output_.write(problem_json(job_).add_all(result_json(job_, outcome)).document());
  } else if (style_.format == Format::jsonl && whole &&
             (style_.summary || job_.task() == Task::check)) {
    output_.write(problem_json(job_).add_all(result_json(job_, outcome)).on_one_line() + "\n");
  } else if (style_.format == Format::table && whole) {
    output_.write(result_text(job_, outcome, style_));
  } else {
    write_result_rows(outcome);
  }
}

}  // namespace nadir
