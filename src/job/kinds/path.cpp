#include "job/kinds/path.hpp"

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "job/trace_rows.hpp"
#include "solve/line/search.hpp"

namespace nadir {

PathKind::PathKind(Job& its_job, Family family)
    : KindOf(its_job, {.seeks_a_point = true, .takes_bounds = true}),
      placement(job.problem(), job.variables(), job.parameters()) {
  if (!job.options().from.empty()) require_a_point("from", "a descent");
  job.choose_method(family);
  // Differences are spent on a black box only where something asks for them.
  const Problem& problem = job.problem();
  const bool needs_slopes = (job.method()->derivatives > 0 && !job.method()->is_auto()) ||
                            job.options().gtol > 0 || !problem.line_searches.empty();
  if (!problem.derivatives && (problem.exec || problem.black_box != nullptr) && !needs_slopes)
    job.options().derivatives = Derivatives::none;
}

void PathKind::check_options() const {
  check_line_options(job.options());
  const Method& method = *job.method();
  const bool is_black_box = job.options().derivatives == Derivatives::none;
  if (!job.options().whole.empty() &&
      (method.family == Family::system ||
       !(method.name == "model" || (method.is_auto() && is_black_box))))
    refuse("--integer is for a minimum or a maximum, by the methods auto and model{}",
           method.is_auto() && method.family != Family::system
               ? "; but auto proves its answer, so it cannot be compared"
               : "");
}

void PathKind::refuse_idle_line_search(std::string_view advice) const {
  if (job.options().line.search != nullptr && !job.method()->takes_a_line_search())
    refuse("the method {} takes no --line-search{}", job.method()->name, advice);
}

Fields PathKind::line_search_field(std::string_view otherwise) const {
  const Method* search = job.options().line.search;
  return {{"line_search", search != nullptr ? search->name : otherwise}};
}

Columns PathKind::path_trace_columns(Column value, Column measure) const {
  constexpr int hidden = Column::hidden;
  const std::size_t n = job.variables().size();
  const bool has_gradient =
      job.method()->trait != Trait::values_only &&
      !(job.method()->is_auto() && job.options().derivatives == Derivatives::none);
  const bool has_errors = !job.options().solution.empty() || job.problem().finds_solution;
  if (!has_gradient && !job.has_constraints()) measure.rank = hidden;
  Columns columns = with_variables(
      {{"k", Look::count},
       std::move(value),
       std::move(measure),
       {"step", Look::brief, has_gradient ? 0 : hidden},
       {"f_evals", Look::count, n == 3 || has_errors ? hidden : 2},
       {"df_evals", Look::count, hidden},
       {"d2f_evals", Look::count, hidden},
       {.name = "kind", .look = Look::text, .rank = n == 3 ? hidden : 3, .width = 9, .place = 1}},
      1, n > 3 ? 4 : 1);
  // These came after the first release, so a variable of the same name keeps its column.
  for (const auto& [name, rank] : {std::pair{"change", has_gradient ? hidden : 0},
                                   {"error", has_errors ? 0 : hidden},
                                   {"ratio", hidden},
                                   {"order", hidden},
                                   {"relative_change", hidden},
                                   {"f_change", hidden}})
    columns.push_back(
        {has(job.variables(), name) ? std::string("step_") + name : name, Look::brief, rank});
  return columns;
}

ResultColumns PathKind::result_columns() const {
  return shared_columns(
      "fx status ok point method iterations f_evals df_evals d2f_evals order constant message "
      "proof error_bound checks");
}

ComparedColumns PathKind::compared_columns() const {
  ComparedColumns columns = JobKind::compared_columns();
  if (job.variables().size() > 1) {
    columns.answer.clear();
    for (const std::string& name : job.variables())
      columns.answer.push_back({name, Look::number, 4});
    columns.answer.push_back({"fx"});
  }
  columns.trace[0].width = 17;  // a name may have its line search after it
  for (Column& column : columns.trace) {
    if (column.name == "step" || (column.name == "gradient_norm" && column.rank == 0))
      column.rank = 2;
  }
  return columns;
}

void PathKind::record(const DescentResult& result, Outcome& outcome) const {
  outcome.rows[0].x = result.x;
  outcome.constraints = result.constraints;
}

Fields PathKind::fields(const DescentResult& result, const Outcome& outcome) const {
  const Fields answer = {{"x", point_value(result.x)},
                         {"fx", result.fx},
                         {"gradient", result.gradient.empty() ? Value(Cell()) : result.gradient}};
  return search_fields(outcome, answer + constraint_fields(result.constraints),
                       {point_field(result)});
}

void PathKind::add_ending(Listing& lines, const Outcome& outcome) const {
  add_verdict(lines, outcome);
  add_proof(lines, outcome);
  add_cost(lines, outcome);
  if (trace() == Trace::steps) add_rate(lines, outcome);
}

void PathKind::describe(const DescentResult& result, const Outcome& outcome, Listing& lines) const {
  lines.add_point(job.variables(), result.x, result.fx);
  lines.add_constraints(result.constraints);
  add_ending(lines, outcome);
}

void ResidualKind::check_options() const {
  refuse_idle_line_search(fmt::format("; {} does", searcher_));
  PathKind::check_options();
}

bool ResidualKind::reads(Setting setting) const {
  return setting == Setting::line ? job.options().line.search != nullptr : PathKind::reads(setting);
}

Row cells_of(const DescentRow& row) {
  Row cells;
  for (const NamedValue& field : fields_of(row)) {
    if (!has({"x", "gradient", "direction"}, field.name))
      cells.push_back(std::get<Cell>(field.value.held));
  }
  for (const std::span<const double> numbers : {row.gradient, row.direction})
    std::ranges::transform(numbers, std::back_inserter(cells), number_or_nothing);
  cells.insert(cells.begin() + 1, row.x.begin(), row.x.end());
  return cells;
}

Fields fields_of(const DescentRow& row) {
  Fields all = {
      {"k", row.k},
      {"x", point_value(row.x)},
      {"fx", row.fx},
      {row.violation ? "violation" : "gradient_norm", row.violation.value_or(row.gradient_norm)},
      {"step", row.step},
      {"f_evals", row.evaluations.f},
      {"df_evals", row.evaluations.df},
      {"d2f_evals", row.evaluations.d2f},
      {"kind", row.kind},
      {"change", row.progress.change},
      {"error", row.progress.error},
      {"ratio", row.progress.ratio},
      {"order", row.progress.order},
      {"relative_change", row.progress.relative_change},
      {"f_change", row.progress.f_change}};
  if (row.gradient.empty()) return all;
  return all +
         Fields{{"gradient", point_value(row.gradient)}, {"direction", point_value(row.direction)}};
}

}  // namespace nadir
