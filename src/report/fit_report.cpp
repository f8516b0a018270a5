#include "report/fit_report.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "report/result_json.hpp"

namespace nadir {
namespace {

Columns residual_columns(const Job& job) {
  const Names& names = job.problem().data->names;
  Columns columns;
  for (const std::string& name : names)
    columns.push_back(
        {name == "fitted" || name == "residual" ? "input_" + name : name, Look::number, 1});
  columns.push_back({"fitted"});
  columns.push_back({"residual"});
  return columns;
}

}  // namespace

std::string parameter_table(const Job& job, const DescentResult& result, const Style& style) {
  std::vector<Row> rows;
  for (std::size_t i = 0; i < result.x.size(); ++i) {
    const double error = result.fit.standard_errors[i];
    const bool is_held = result.verdict.ok() && job.options().bounds.hold(result.x, i, 0);
    rows.push_back({job.variables()[i], with_digits(result.x[i], style.digits.value_or(10)),
                    !std::isnan(error) ? with_digits(error, style.digits.value_or(4))
                    : is_held          ? "at a bound"
                                       : "unknown"});
  }
  Style all_columns = style;
  all_columns.columns.clear();
  return render({{"parameter", Look::text}, {"value"}, {"standard error"}}, rows, all_columns);
}

void add_fit_lines(Listing& lines, const Job& job, const DescentResult& result) {
  const FitProblem& problem = job.fit()->problem();
  lines.add(problem.is_weighted ? "chi-square" : "rss", lines.number(result.fx));
  lines.add("rows", fmt::format("{}, with {} of freedom", problem.data->rows,
                                counted(static_cast<std::size_t>(result.fit.degrees_of_freedom),
                                        "degree")));
  const Vector& correlation = result.fit.correlation;
  const std::size_t n = result.x.size();
  std::optional<std::size_t> worst;
  for (std::size_t at = 0; at < correlation.size(); ++at) {
    if (at / n < at % n && std::abs(correlation[at]) >= (worst ? std::abs(correlation[*worst]) : 0))
      worst = at;
  }
  if (worst)
    lines.add("correlation",
              fmt::format("{:.6g} at the worst, between {} and {}", correlation[*worst],
                          job.variables()[*worst / n], job.variables()[*worst % n]));
}

ResidualPrinter::ResidualPrinter(const Job& job, const Style& style)
    : job_(job), style_(style), layout_(residual_columns(job), style) {}

void ResidualPrinter::print(const Outcome& outcome, Output& output) const {
  const FitProblem& problem = job_.fit()->problem();
  const DataTable& data = *problem.data;
  const Vector& x = std::get<DescentResult>(outcome).x;
  const Vector observed = problem.evaluate(problem.observed, x, data);
  const Vector fitted = problem.evaluate(problem.fitted, x, data);
  const bool is_document = style_.format == Format::json;
  output.write(
      is_document
          ? fmt::format("{{\n  {},\n  \"residuals\": [",
                        problem_json(job_).add_all(result_json(job_, outcome)).members(",\n  "))
          : layout_.header());
  Row cells;
  for (std::size_t i = 0; i < data.rows; ++i) {
    cells.clear();
    for (const Vector& column : data.columns) cells.emplace_back(column[i]);
    cells.insert(cells.end(), {fitted[i], observed[i] - fitted[i]});
    std::string text = !is_document ? "" : i == 0 ? "\n    " : ",\n    ";
    layout_.append(text, cells);
    output.write(style_.format == Format::jsonl ? text + "\n" : text);
  }
  if (is_document) output.write("\n  ]\n}\n");
  if (style_.format == Format::table)
    output.write(layout_.footnote() + "\n" + result_text(job_, outcome, style_));
}

}  // namespace nadir
