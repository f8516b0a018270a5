#include "report/comparison.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "report/result_json.hpp"
#include "report/result_rows.hpp"

namespace nadir {
namespace {

Columns long_form_columns(const Job& job) {
  Columns columns = trace_columns(job);
  for (Column& column : columns) {
    if (column.name == "f_evals") column.rank = 0;
    if (column.name == "curvature" || (column.name == "step" && job.task() == Task::descent))
      column.rank = 2;
    if (column.name == "a" || column.name == "b") column.rank = 3;
  }
  columns.insert(columns.begin(),
                 {"method", Look::text, 0, job.task() == Task::descent ? 17U : 12U});
  return columns;
}

double total_cost(const Outcome& outcome) {
  const Evaluations& counts = summary_of(outcome).evaluations;
  return static_cast<double>(total(counts));
}

}  // namespace

ComparisonPrinter::ComparisonPrinter(Comparison& comparison, const Style& style, Output& output)
    : comparison_(comparison),
      style_(style),
      output_(output),
      traces_(style.traces && !style.quiet),
      layout_(traces_ ? long_form_columns(comparison.job_for(comparison.contestants().front()))
                      : summary_columns(),
              style) {}

Columns ComparisonPrinter::summary_columns() const {
  const Job& job = comparison_.job();
  Columns columns = {{"method", Look::text},
                     {"status", Look::text},
                     {"fx", Look::number, job.task() == Task::scalar ? 5 : 0},
                     {"error", Look::brief},
                     {"iterations", Look::count, 1},
                     {"f_evals", Look::count},
                     {"df_evals", Look::count},
                     {"d2f_evals", Look::count},
                     {"order", Look::brief},
                     {"theory", Look::brief},
                     {"cost", Look::brief},
                     {"message", Look::text, Column::hidden}};
  if (style_.format == Format::table && style_.columns.empty()) {  // short names leave room for all
    columns[4].name = "iter";
    columns[5].name = "f";
    columns[6].name = "f'";
    columns[7].name = "f''";
  }
  Columns answer = {{job.task() == Task::line ? "step" : "x"}};
  if (job.task() == Task::descent && job.variables().size() > 1) {
    answer.clear();
    for (const std::string& variable : job.variables())
      answer.push_back({variable_column(variable, columns), Look::number, 4});
  }
  columns.insert(columns.begin() + 2, answer.begin(), answer.end());
  return columns;
}

Observer* ComparisonPrinter::begin(const Contestant& contestant) {
  if (!traces_) return nullptr;
  if (name_.empty()) output_.write(layout_.header());
  name_ = contestant.name;
  json_traces_.emplace_back();
  return this;
}

void ComparisonPrinter::take(Row& cells) {
  cells.insert(cells.begin(), name_);
  std::string text;
  layout_.append(text, cells);
  if (style_.format == Format::json) return json_traces_.back().push_back(std::move(text));
  output_.write(style_.format == Format::jsonl ? text + "\n" : text);
  if (comparison_.job().external() != nullptr) output_.flush();
}

void ComparisonPrinter::finish(std::span<const Outcome> outcomes, bool ok) {
  const Vector reference = comparison_.reference(outcomes);
  if (style_.quiet) {
    Names answer;
    for (const double x : reference) answer.push_back(with_digits(x, style_.digits));
    return output_.write(answer.empty() ? "" : joined(answer, ",") + "\n");
  }
  double least_cost = infinity;
  for (const Outcome& outcome : outcomes) {
    if (summary_of(outcome).verdict.ok()) least_cost = std::min(least_cost, total_cost(outcome));
  }
  std::vector<Row> rows;
  std::vector<std::string> results;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    const Contestant& contestant = comparison_.contestants()[i];
    const Job& job = comparison_.job_for(contestant);
    const Summary& summary = summary_of(outcomes[i]);
    const Vector answer = answer_of(outcomes[i]);
    const Cell error =
        reference.size() == answer.size() ? Cell(length(moved(answer, -1, reference))) : Cell();
    const Cell cost = summary.verdict.ok() ? Cell(total_cost(outcomes[i]) / least_cost) : Cell();
    const Cell theory = optional_cell(contestant.method->order);
    Row& row = rows.emplace_back(Row{
        contestant.name, name_of(summary.verdict.status()), summary.fx, error, summary.iterations,
        summary.evaluations.f, summary.evaluations.df, summary.evaluations.d2f,
        summary.convergence ? Cell(summary.convergence->order) : Cell(), theory, cost,
        summary.message(job.voice())});
    row.insert(row.begin() + 2, answer.begin(), answer.end());
    JsonObject result = problem_json(job).add_all(result_json(job, outcomes[i]));
    result.add("error", error).add("theory", theory).add("cost", cost);
    if (traces_) result.add_json("trace", json_list(json_traces_[i], ",\n      "));
    results.push_back(result.on_one_line());
  }
  if (style_.format == Format::json) {
    const bool whole = traces_ || style_.columns.empty();
    output_.write(JsonObject()
                      .add("command", name_of(Command::compare))
                      .add("ok", ok)
                      .add_json("results", whole ? "[\n    " + joined(results, ",\n    ") + "\n  ]"
                                                 : render(summary_columns(), rows, style_))
                      .document());
  } else if (!traces_) {
    output_.write(render(summary_columns(), rows, style_));
  }
}

}  // namespace nadir
