#include "report/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <list>

#include "base/text.hpp"
#include "report/json.hpp"
#include "report/markup.hpp"

namespace nadir {
namespace {

Cell error_cell(const std::optional<double>& error) { return optional_cell(error); }

Cell error_cell(const std::optional<Big>& error) {
  if (!error || is_nan(*error)) return {};
  return LongNumber{*error, std::numeric_limits<double>::max_digits10};
}

/// The place of the cell of a trace's own column. A variable may have taken the plain name.
std::size_t place_of_measure(const Columns& columns, const std::string& name) {
  std::size_t place = columns.size() - 1;
  while (columns[place].name != name && columns[place].name != "step_" + name) --place;
  return place;
}

template <class N>
void put_progress(Row& cells, const Columns& columns, ProgressMeter<N>& meter,
                  const std::optional<N>& error) {
  const ProgressOf<N> progress = meter.next(std::nullopt, error, std::nullopt, N(0), N(0));
  cells[place_of_measure(columns, "error")] = error_cell(progress.error);
  cells[place_of_measure(columns, "ratio")] = error_cell(progress.ratio);
  cells[place_of_measure(columns, "order")] = optional_cell(progress.order);
}

/// Where runs end at different solutions, a narrow table gives up other columns before the point.
void favour_the_point(Columns& columns) {
  for (Column& column : columns) {
    if (column.rank == Column::hidden) continue;
    if (has({"fx", "iterations", "order", "theory"}, column.name)) {
      column.rank = column.name == "fx" ? 2 : 3;
    } else if (column.rank > 0) {
      column.rank = 1;
    }
  }
}

/// As in a sweep, a parameter gives way to a result of the same name.
template <class Named>
std::string input_name(const std::string& name, const std::vector<Named>& results) {
  const auto is_taken = [&](const Named& result) { return result.name == name; };
  return std::ranges::any_of(results, is_taken) ? "input_" + name : name;
}

}  // namespace

ComparisonPrinter::ComparisonPrinter(Comparison& comparison, const Style& style, Output& output)
    : TraceRows(comparison.job().options().digits),
      comparison_(comparison),
      style_(style),
      output_(output),
      traces_(style.traces && !style.quiet),
      holds_rows_(comparison.job().kind().traits.seeks_a_point &&
                  comparison.job().options().solution.empty()),
      trace_columns_(
          comparison.job_for(comparison.contestants().front()).kind().compared_columns().trace),
      layout_(traces_ ? with_swept(trace_columns_) : summary_columns(), style) {}

Columns ComparisonPrinter::summary_columns() const {
  const Job& job = comparison_.job();
  const bool is_precise = job.options().digits.has_value();
  Columns columns = {{"method", Look::text},
                     {"status", Look::text},
                     {"error", Look::brief, is_precise ? Column::hidden : 0},
                     // Short titles leave room for all.
                     {"iterations", Look::count, 1, 0, "iter"},
                     {"f_evals", Look::count, 0, 0, "f"},
                     {"df_evals", Look::count, 0, 0, "f'"},
                     {"d2f_evals", Look::count, 0, 0, "f''"},
                     {"order", Look::brief},
                     {"theory", Look::brief},
                     {.name = "cost", .look = Look::brief, .place = 2},
                     {"message", Look::text, Column::hidden},
                     {.name = "order_per_evaluation",
                      .look = Look::brief,
                      .rank = is_precise ? 0 : Column::hidden,
                      .title = "per eval",
                      .place = 1},
                     {"reference", Look::text, Column::hidden}};
  Columns answer = job.kind().compared_columns().answer;
  columns.insert(columns.begin() + 2, answer.back());
  answer.pop_back();
  for (Column& column : answer) column.name = variable_column(column.name, columns);
  columns.insert(columns.begin() + 2, answer.begin(), answer.end());
  if (job.variables().size() == 2 && comparison_.has_several_solutions()) favour_the_point(columns);
  return with_swept(std::move(columns));
}

Columns ComparisonPrinter::with_swept(Columns columns) const {
  Columns swept;
  for (const std::string& name : comparison_.swept()) {
    std::size_t widest = 1;
    for (const Contestant& one : comparison_.contestants()) {
      const double value = comparison_.values_of(one)[swept.size()];
      widest = std::max(widest, styled(value, style_, 10).size());
    }
    swept.push_back({.name = input_name(name, columns), .width = widest, .title = name});
  }
  columns.insert(columns.begin(), swept.begin(), swept.end());
  return columns;
}

Row ComparisonPrinter::with_values(const Contestant& contestant, Row cells) const {
  const Vector& values = comparison_.values_of(contestant);
  cells.insert(cells.begin(), values.begin(), values.end());
  return cells;
}

Observer* ComparisonPrinter::begin(const Contestant& contestant) {
  if (traces_ && runs_.empty()) output_.write(layout_.header());
  runs_.push_back({&contestant});
  return traces_ || comparison_.job().options().digits ? this : nullptr;
}

void ComparisonPrinter::on(const ScalarRow& row) {
  x_ = Vector{row.x};
  TraceRows::on(row);
}

void ComparisonPrinter::on(const ScalarRowOf<Big>& row) {
  if ((!traces_ || holds_rows_) && progress_.is_due())
    progress_.show(progress_text(runs_.back().contestant->name, row));
  if (!traces_) return;
  x_ = row.x;
  TraceRows::on(row);
}

void ComparisonPrinter::on(const DescentRow& row) {
  x_ = Vector(row.x.begin(), row.x.end());
  TraceRows::on(row);
}

void ComparisonPrinter::take(Row cells) {
  if (!traces_) return;
  RunTrace& trace = runs_.back();
  cells.insert(cells.begin(), trace.contestant->name);
  if (!holds_rows_) return write_row(trace, std::move(cells));
  trace.held.push_back({std::move(cells), x_});
  if (progress_.is_due()) {
    progress_.show(
        fmt::format("{}: row {}", comparison_.label(*trace.contestant), trace.held.size()));
  }
}

void ComparisonPrinter::write_row(RunTrace& trace, Row cells) {
  std::string text;
  layout_.append(text, with_values(*trace.contestant, std::move(cells)));
  if (style_.format == Format::json) return trace.json.push_back(std::move(text));
  output_.write(style_.format == Format::jsonl ? text + "\n" : text);
  if (comparison_.job().external() != nullptr) output_.flush();
}

void ComparisonPrinter::write_held_rows(RunTrace& trace) {
  const Reference& reference = trace.contestant->reference;
  ProgressMeter<double> in_doubles;
  ProgressMeter<Big> in_digits;
  for (Iterate& row : std::exchange(trace.held, {})) {
    if (const Big* x = std::get_if<Big>(&row.x); x != nullptr && reference.precise) {
      put_progress(row.cells, trace_columns_, in_digits, reference.error_of(*x));
    } else if (x == nullptr && !reference.x.empty()) {
      put_progress(row.cells, trace_columns_, in_doubles,
                   reference.error_of(std::get<Vector>(row.x)));
    }
    write_row(trace, std::move(row.cells));
  }
}

/// For -q: the best answer for each row.
void ComparisonPrinter::write_answers() {
  for (const Contestant* winner : comparison_.winners()) {
    if (winner != nullptr) {
      output_.write(bare_answer(winner->outcome, style_));
    } else if (!comparison_.swept().empty()) {
      output_.write("nan\n");
    }
  }
}

std::string ComparisonPrinter::json_result(std::size_t run, const Fields& measures) {
  const Contestant& one = comparison_.contestants()[run];
  Fields result = comparison_.job_for(one).heading() + one.outcome.fields + measures;
  const std::string trace = "[" + joined(runs_[run].json, ",\n      ") + "]";
  if (traces_) result.push_back({"trace", as_json(trace)});
  std::list<std::string> names;
  Fields swept;
  for (const std::string& name : comparison_.swept()) {
    const double value = comparison_.values_of(one)[swept.size()];
    swept.push_back({names.emplace_back(input_name(name, result)), value});
  }
  return json_of(std::move(swept) + std::move(result));
}

void ComparisonPrinter::finish(bool ok) {
  progress_.clear();
  if (style_.quiet) return write_answers();
  for (RunTrace& trace : runs_) write_held_rows(trace);
  const auto total_cost = [](const Outcome& one) {
    return static_cast<double>(total(one.evaluations));
  };
  double least_cost = infinity;
  for (const Contestant& one : comparison_.contestants()) {
    if (one.outcome.verdict.ok()) least_cost = std::min(least_cost, total_cost(one.outcome));
  }
  std::vector<Row> rows;
  Names results;
  for (const Contestant& one : comparison_.contestants()) {
    const Outcome& outcome = one.outcome;
    const Reference& reference = one.reference;
    const Vector answer = outcome.answer();
    const Cell error = reference.precise && outcome.precise
                           ? error_cell(reference.error_of(outcome.precise->x))
                           : error_cell(reference.error_of(answer));
    const Cell source = reference.x.empty() ? Cell() : Cell(name_of(reference.source));
    const Cell per_evaluation = outcome.convergence
                                    ? number_or_nothing(outcome.convergence->order_an_evaluation())
                                    : Cell();
    const Cell cost = outcome.verdict.ok() ? Cell(total_cost(outcome) / least_cost) : Cell();
    const Cell theory = optional_cell(one.method->order);
    Row row = {one.name,
               name_of(outcome.verdict.status()),
               outcome.fx,
               error,
               outcome.iterations,
               outcome.evaluations.f,
               outcome.evaluations.df,
               outcome.evaluations.d2f,
               outcome.convergence ? Cell(outcome.convergence->order) : Cell(),
               theory,
               cost,
               outcome.message(),
               per_evaluation,
               source};
    row.insert(row.begin() + 2, answer.begin(), answer.end());
    rows.push_back(with_values(one, std::move(row)));
    if (style_.format != Format::json) continue;
    results.push_back(json_result(
        results.size(), {{"error", error},
                         {"theory", theory},
                         {"cost", cost},
                         {"order_per_evaluation", per_evaluation},
                         {"reference", source},
                         {"solution", reference.x.empty() ? Cell() : point_value(reference.x)}}));
  }
  if (style_.format == Format::json) {
    const std::string list = traces_ || style_.columns.empty()
                                 ? "[\n    " + joined(results, ",\n    ") + "\n  ]"
                                 : render(summary_columns(), rows, style_);
    output_.write(json_document(
        {{"command", name_of(Command::compare)}, {"ok", ok}, {"results", as_json(list)}}));
  } else if (!traces_) {
    output_.write(render(summary_columns(), rows, style_));
  } else {
    output_.write(table_end(style_));
  }
}

}  // namespace nadir
