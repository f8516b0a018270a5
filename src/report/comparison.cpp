#include "report/comparison.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "report/json.hpp"

namespace nadir {

ComparisonPrinter::ComparisonPrinter(Comparison& comparison, const Style& style, Output& output)
    : TraceRows(comparison.job().options().digits),
      comparison_(comparison),
      style_(style),
      output_(output),
      traces_(style.traces && !style.quiet),
      layout_(
          traces_
              ? comparison.job_for(comparison.contestants().front()).kind().compared_columns().trace
              : summary_columns(),
          style) {}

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
                      .place = 1}};
  Columns answer = job.kind().compared_columns().answer;
  columns.insert(columns.begin() + 2, answer.back());
  answer.pop_back();
  for (Column& column : answer) column.name = variable_column(column.name, columns);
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

void ComparisonPrinter::take(Row cells) {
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
      return output_.write(
          digits_of(precise->x, comparison_.job().options().digits.value_or(1), true) + "\n");
    Names answer;
    for (const double x : reference) answer.push_back(with_digits(x, style_.digits));
    return output_.write(answer.empty() ? "" : joined(answer, ",") + "\n");
  }
  const auto total_cost = [](const Outcome& one) {
    return static_cast<double>(total(one.evaluations));
  };
  double least_cost = infinity;
  for (const Outcome& outcome : outcomes) {
    if (outcome.verdict.ok()) least_cost = std::min(least_cost, total_cost(outcome));
  }
  std::vector<Row> rows;
  std::vector<std::string> results;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    const Contestant& contestant = comparison_.contestants()[i];
    const Job& job = comparison_.job_for(contestant);
    const Outcome& outcome = outcomes[i];
    const Vector answer = outcome.answer();
    Cell error =
        reference.size() == answer.size() ? Cell(length(moved(answer, -1, reference))) : Cell();
    if (precise != nullptr && outcome.precise)
      error = LongNumber{abs(outcome.precise->x - precise->x),
                         std::numeric_limits<double>::max_digits10};
    const Cell per_evaluation = outcome.convergence
                                    ? number_or_nothing(outcome.convergence->order_an_evaluation())
                                    : Cell();
    const Cell cost = outcome.verdict.ok() ? Cell(total_cost(outcome) / least_cost) : Cell();
    const Cell theory = optional_cell(contestant.method->order);
    Row& row = rows.emplace_back(Row{
        contestant.name, name_of(outcome.verdict.status()), outcome.fx, error, outcome.iterations,
        outcome.evaluations.f, outcome.evaluations.df, outcome.evaluations.d2f,
        outcome.convergence ? Cell(outcome.convergence->order) : Cell(), theory, cost,
        outcome.message(), per_evaluation});
    row.insert(row.begin() + 2, answer.begin(), answer.end());
    Fields result = job.heading() + outcome.fields +
                    Fields{{"error", error},
                           {"theory", theory},
                           {"cost", cost},
                           {"order_per_evaluation", per_evaluation}};
    const std::string trace = traces_ ? "[" + joined(json_traces_[i], ",\n      ") + "]" : "";
    if (traces_) result.push_back({"trace", as_json(trace)});
    results.push_back(json_of(std::move(result)));
  }
  if (style_.format == Format::json) {
    const std::string list = traces_ || style_.columns.empty()
                                 ? "[\n    " + joined(results, ",\n    ") + "\n  ]"
                                 : render(summary_columns(), rows, style_);
    output_.write(json_document(
        {{"command", name_of(Command::compare)}, {"ok", ok}, {"results", as_json(list)}}));
  } else if (!traces_) {
    output_.write(render(summary_columns(), rows, style_));
  }
}

}  // namespace nadir
