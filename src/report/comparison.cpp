#include "report/comparison.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "report/result_json.hpp"
#include "report/result_rows.hpp"

namespace nadir {
namespace {

Columns long_form_columns(const Job& job) {
  Columns columns = trace_columns(job);
  // One table serves every method, so it has what they all fill.
  const Names shared = {"k", "x", "fx", "step", "f_evals", "error"};
  for (Column& column : columns) {
    if (job.task() == Task::scalar) {
      const bool is_empty = column.name == "error" && column.rank == Column::hidden;
      column.rank = has(shared, column.name) && !is_empty ? 0 : Column::hidden;
      column.place = 0;
    }
    if (column.name == "f_evals") column.rank = 0;
    if (column.name == "curvature" || (column.name == "step" && job.task() == Task::descent))
      column.rank = 2;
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
    : TraceRows(comparison.job().options().digits),
      comparison_(comparison),
      style_(style),
      output_(output),
      traces_(style.traces && !style.quiet),
      layout_(traces_ ? long_form_columns(comparison.job_for(comparison.contestants().front()))
                      : summary_columns(),
              style) {}

Columns ComparisonPrinter::summary_columns() const {
  const Job& job = comparison_.job();
  const bool is_precise = job.options().digits.has_value();
  Columns columns = {
      {"method", Look::text},
      {"status", Look::text},
      {"fx", Look::number, job.task() == Task::scalar || job.is_system() ? Column::hidden : 0},
      {"error", Look::brief, is_precise ? Column::hidden : 0},
      {"iterations", Look::count, 1},
      {"f_evals", Look::count},
      {"df_evals", Look::count},
      {"d2f_evals", Look::count},
      {"order", Look::brief},
      {"theory", Look::brief},
      {"cost", Look::brief},
      {"message", Look::text, Column::hidden},
      {.name = "order_per_evaluation",
       .look = Look::brief,
       .rank = is_precise ? 0 : Column::hidden,
       .title = "per eval",
       .place = 1}};
  columns[4].title = "iter";  // short titles leave room for all
  columns[5].title = "f";
  columns[6].title = "f'";
  columns[7].title = "f''";
  columns[10].place = 2;
  Columns answer = {job.task() == Task::line ? Column{"step"}
                                             : Column{.name = "x", .title = job.variables()[0]}};
  if (job.task() == Task::descent && job.variables().size() > 1) {
    answer.clear();
    for (const std::string& variable : job.variables())
      answer.push_back({variable_column(variable, columns), Look::number, 4});
  }
  columns.insert(columns.begin() + 2, answer.begin(), answer.end());
  return columns;
}

Observer* ComparisonPrinter::begin(const Contestant& contestant) {
  if (!traces_) {
    name_ = contestant.name;
    return comparison_.job().options().digits ? this : nullptr;
  }
  if (name_.empty()) output_.write(layout_.header());
  name_ = contestant.name;
  json_traces_.emplace_back();
  return this;
}

void ComparisonPrinter::on(const ScalarRowOf<Big>& row) {
  if (traces_) return TraceRows::on(row);
  if (progress_.is_due()) progress_.show(progress_text(name_, row));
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
  const PreciseAnswer* precise = Comparison::precise_reference(outcomes, reference);
  progress_.clear();
  if (style_.quiet) {
    if (precise != nullptr)
      return output_.write(all_digits_of(comparison_.job(), precise->x) + "\n");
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
    Cell error =
        reference.size() == answer.size() ? Cell(length(moved(answer, -1, reference))) : Cell();
    if (const auto* own = std::get_if<ScalarResult>(&outcomes[i]);
        precise != nullptr && own->precise)
      error =
          LongNumber{abs(own->precise->x - precise->x), std::numeric_limits<double>::max_digits10};
    const double efficiency =
        summary.convergence ? summary.convergence->order_an_evaluation() : not_a_number;
    const Cell per_evaluation = std::isnan(efficiency) ? Cell() : Cell(efficiency);
    const Cell cost = summary.verdict.ok() ? Cell(total_cost(outcomes[i]) / least_cost) : Cell();
    const Cell theory = optional_cell(contestant.method->order);
    Row& row = rows.emplace_back(Row{
        contestant.name, name_of(summary.verdict.status()), summary.fx, error, summary.iterations,
        summary.evaluations.f, summary.evaluations.df, summary.evaluations.d2f,
        summary.convergence ? Cell(summary.convergence->order) : Cell(), theory, cost,
        summary.message(job.voice()), per_evaluation});
    row.insert(row.begin() + 2, answer.begin(), answer.end());
    JsonObject result = problem_json(job).add_all(result_json(job, outcomes[i]));
    result.add("error", error)
        .add("theory", theory)
        .add("cost", cost)
        .add("order_per_evaluation", per_evaluation);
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
