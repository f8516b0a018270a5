#include "report/trace_rows.hpp"

#include <algorithm>

namespace nadir {
namespace {

constexpr int hidden = Column::hidden;

Columns with_variables(Columns columns, std::size_t at, const Job& job, int rank) {
  Columns own;
  for (const std::string& variable : job.variables()) {
    own.push_back({job.variables().size() == 1 ? "x" : variable_column(variable, columns),
                   Look::number, rank});
  }
  columns.insert(columns.begin() + static_cast<std::ptrdiff_t>(at), own.begin(), own.end());
  return columns;
}

Columns scalar_columns(const Job& job) {
  const Method& method = *job.method();
  const bool slopes =
      method.derivatives > 0 || (method.is_auto() && job.options().goal != Goal::root &&
                                 job.options().derivatives == Derivatives::exact);
  const int interval = method.start == Start::interval || method.start == Start::any ? 0 : hidden;
  return {{"k", Look::count},
          {"x"},
          {"fx"},
          {"df", Look::brief, slopes ? 1 : hidden},
          {"a", Look::number, interval},
          {"b", Look::number, interval},
          {"step", Look::text, 0, 14},
          {"f_evals", Look::count, hidden}};
}

Columns eval_columns(const Job& job) {
  const int derivatives = job.options().derivatives == Derivatives::none ? hidden : 0;
  if (job.variables().size() == 1) {
    return {{"x"}, {"fx"}, {"df", Look::number, derivatives}, {"d2f", Look::number, derivatives}};
  }
  Columns columns = {{"fx"}};
  for (const std::string& variable : job.variables()) {
    columns.push_back({"df_" + variable, Look::number, std::max(derivatives, 1)});
  }
  return with_variables(columns, 0, job, 2);
}

}  // namespace

std::string variable_column(const std::string& variable, const Columns& others) {
  const bool taken = std::any_of(others.begin(), others.end(),
                                 [&](const Column& other) { return other.name == variable; });
  return taken ? "x_" + variable : variable;
}

Columns trace_columns(const Job& job) {
  switch (job.task()) {
    case Task::scalar: return scalar_columns(job);
    case Task::descent:
      return with_variables({{"k", Look::count},
                             {"fx"},
                             {"gradient_norm", Look::brief},
                             {"step", Look::brief},
                             {"f_evals", Look::count, 2},
                             {"df_evals", Look::count, hidden},
                             {"d2f_evals", Look::count, hidden},
                             {"kind", Look::text, 3, 9}},
                            1, job, job.variables().size() > 3 ? hidden : 1);
    case Task::line:
      return {{"k", Look::count},
              {"stage", Look::text, 0, 9},
              {"step"},
              {"phi"},
              {"dphi", Look::brief},
              {"decrease", Look::text, 0, 1},
              {"curvature", Look::text, 0, 1},
              {"strong", Look::text, 0, 1},
              {"f_evals", Look::count, hidden}};
    case Task::proof: {
      const int bounds = job.is_global() ? 0 : hidden;
      return {{"boxes", Look::count, 0, 7},  {"left", Look::count, 0, 7},
              {"found", Look::count, 0, 7},  {"open_width", Look::brief, 0, 12},
              {"low", Look::number, bounds}, {"high", Look::number, bounds}};
    }
    case Task::check:
    case Task::eval: break;
  }
  return eval_columns(job);
}

void TraceRows::on(const ScalarRow& row) {
  Row cells = {row.k,
               row.x,
               row.fx,
               optional_cell(row.df),
               row.interval ? Cell(row.interval->lo) : Cell(),
               row.interval ? Cell(row.interval->hi) : Cell(),
               row.step,
               row.evaluations.f};
  take(cells);
}

void TraceRows::on(const LineRow& row) {
  Row cells = {row.k,
               row.stage,
               row.step,
               row.phi,
               optional_cell(row.slope),
               row.conditions.sufficient_decrease,
               optional_cell(row.conditions.curvature),
               optional_cell(row.conditions.strong_curvature),
               row.evaluations.f};
  take(cells);
}

void TraceRows::on(const DescentRow& row) {
  Row cells = {row.k,
               row.fx,
               row.gradient_norm,
               optional_cell(row.step),
               row.evaluations.f,
               row.evaluations.df,
               row.evaluations.d2f,
               row.kind};
  cells.insert(cells.begin() + 1, row.x.begin(), row.x.end());
  take(cells);
}

void TraceRows::on(const ProofRow& row) {
  Row cells = {row.boxes_done,
               row.boxes_left,
               row.found,
               row.open_width,
               row.bound ? Cell(row.bound->lo) : Cell(),
               row.bound ? Cell(row.bound->hi) : Cell()};
  take(cells);
}

void TraceRows::on(const Inspection& point) {
  Row cells(point.x.begin(), point.x.end());
  cells.emplace_back(point.fx);
  cells.insert(cells.end(), point.gradient.begin(), point.gradient.end());
  if (point.x.size() == 1 && !point.hessian.empty()) cells.emplace_back(point.hessian[0]);
  cells.resize(std::max<std::size_t>(4, 2 * point.x.size() + 1));
  take(cells);
}

}  // namespace nadir
