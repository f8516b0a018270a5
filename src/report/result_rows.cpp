#include "report/result_rows.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "report/trace_rows.hpp"
#include "verify/zero_box.hpp"

namespace nadir {
namespace {

using View = const ResultView&;

const ProvedPoint* proved_point(View view) {
  const auto* proof = std::get_if<ProofResult>(&view.outcome);
  return proof != nullptr && view.entry < proof->results.size() ? &proof->results[view.entry]
                                                                : nullptr;
}

const BoxPoint* box_point(View view) {
  const auto* proof = std::get_if<BoxProofResult>(&view.outcome);
  return proof != nullptr && view.entry < proof->results.size() ? &proof->results[view.entry]
                                                                : nullptr;
}

const Inspection* inspection(View view) {
  if (const auto* check = std::get_if<CheckResult>(&view.outcome)) return &check->at;
  const auto* eval = std::get_if<EvalOutcome>(&view.outcome);
  return eval != nullptr && view.entry < eval->points.size() ? &eval->points[view.entry] : nullptr;
}

Cell number_or_nothing(double x) { return std::isnan(x) ? Cell() : Cell(x); }

/// Several variables in one cell, in the form that --from takes.
Cell whole_point(View view) {
  if (const auto* scalar = std::get_if<ScalarResult>(&view.outcome))
    return number_or_nothing(scalar->x);
  const std::span<const double> x = view.x();
  if (x.size() <= 1) return x.empty() ? Cell() : number_or_nothing(x[0]);
  std::vector<std::string> parts;
  for (const double one : x) parts.push_back(number_text(one));
  return "[" + joined(parts, ",") + "]";
}

Cell interval_end(View view, int side) {
  if (const ProvedPoint* point = proved_point(view)) return end_of(point->interval, side);
  const auto* scalar = std::get_if<ScalarResult>(&view.outcome);
  return scalar != nullptr && scalar->interval ? Cell(end_of(*scalar->interval, side)) : Cell();
}

Cell point_kind(View view) {
  if (const BoxPoint* point = box_point(view)) return name_of(point->point);
  if (const ProvedPoint* point = proved_point(view)) return name_of(point->point);
  return view.summary().point ? Cell(name_of(*view.summary().point)) : Cell();
}

Cell proof_name(View view) {
  if (const BoxPoint* point = box_point(view)) return name_of(point->proof);
  const ProvedPoint* point = proved_point(view);
  const bool is_empty_list = point == nullptr && view.job.task() == Task::proof;
  if (is_empty_list || !view.job.seeks_a_point()) return {};
  return name_of(point != nullptr ? point->proof : view.summary().verdict.evidence().proof);
}

Cell error_bound(View view) {
  if (const BoxPoint* point = box_point(view)) return distance_to(point->box, point->x);
  const ProvedPoint* point = proved_point(view);
  return point != nullptr ? point->error_bound()
                          : optional_cell(view.summary().verdict.evidence().error_bound);
}

Cell digits_cell(View view, const Big* x) {
  return x != nullptr ? Cell(LongNumber{*x, view.job.options().digits.value_or(1), true}) : Cell();
}

Cell precise_x(View view) {
  const auto* scalar = std::get_if<ScalarResult>(&view.outcome);
  return digits_cell(view, scalar != nullptr && scalar->precise ? &scalar->precise->x : nullptr);
}

Cell precise_fx(View view) {
  if (const Inspection* at = inspection(view))
    return digits_cell(view, at->precise_fx ? &*at->precise_fx : nullptr);
  const auto* scalar = std::get_if<ScalarResult>(&view.outcome);
  return digits_cell(view, scalar != nullptr && scalar->precise ? &scalar->precise->fx : nullptr);
}

Cell line_step(View view) {
  const auto* line = std::get_if<LineResult>(&view.outcome);
  return line != nullptr ? Cell(line->step) : Cell();
}

Cell derivative(View view, const Vector Inspection::*member, std::size_t i) {
  const Inspection* at = inspection(view);
  return at != nullptr && i < (at->*member).size() ? Cell((at->*member)[i]) : Cell();
}

Cell multiplier(View view, std::size_t i) {
  const auto* check = std::get_if<CheckResult>(&view.outcome);
  const auto& all =
      check != nullptr ? check->constraints : std::get<DescentResult>(view.outcome).constraints;
  return i < all.size() ? number_or_nothing(all[i].multiplier) : Cell();
}

Cell rate(View view, double Convergence::*member) {
  const std::optional<Convergence>& observed = view.summary().convergence;
  return observed ? number_or_nothing((*observed).*member) : Cell();
}

void add_search_columns(std::vector<ResultColumn>& columns, bool has_rate) {
  constexpr int hidden = Column::hidden;
  columns.push_back(
      {{"method", Look::text, hidden, 12}, [](View v) { return Cell(v.job.method_name()); }});
  columns.push_back(
      {{"iterations", Look::count, 2}, [](View v) { return Cell(v.summary().iterations); }});
  columns.push_back(
      {{"f_evals", Look::count, 1}, [](View v) { return Cell(v.summary().evaluations.f); }});
  columns.push_back(
      {{"df_evals", Look::count, hidden}, [](View v) { return Cell(v.summary().evaluations.df); }});
  columns.push_back({{"d2f_evals", Look::count, hidden},
                     [](View v) { return Cell(v.summary().evaluations.d2f); }});
  if (!has_rate) return;
  columns.push_back(
      {{"order", Look::brief, hidden}, [](View v) { return rate(v, &Convergence::order); }, true});
  columns.push_back({{"constant", Look::brief, hidden},
                     [](View v) { return rate(v, &Convergence::constant); },
                     true});
}

void add_fit_columns(std::vector<ResultColumn>& columns, const Names& parameters) {
  const auto of = [](View v) -> const FitStatistics& {
    return std::get<DescentResult>(v.outcome).fit;
  };
  columns.push_back({{"degrees_of_freedom", Look::count, Column::hidden},
                     [of](View v) { return Cell(of(v).degrees_of_freedom); }});
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    columns.push_back({{"se_" + parameters[i], Look::brief, 2},
                       [of, i](View v) { return number_or_nothing(of(v).standard_errors[i]); }});
  }
}

void add_point_columns(std::vector<ResultColumn>& columns, const Job* job) {
  std::vector<ResultColumn> own;
  if (job == nullptr || (job->variables().size() == 1 && job->fit() == nullptr)) {
    own.push_back({{"x"}, whole_point});
  } else {
    Columns others;
    for (const ResultColumn& other : columns) others.push_back(other.column);
    for (const std::string& variable : job->variables()) {
      own.push_back(
          {{variable_column(variable, others), Look::number, own.size() < 3 ? 0 : 3},
           [i = own.size()](View v) { return i < v.x().size() ? Cell(v.x()[i]) : Cell(); }});
    }
  }
  columns.insert(columns.begin(), own.begin(), own.end());
}

}  // namespace

std::span<const double> ResultView::x() const {
  if (const auto* scalar = std::get_if<ScalarResult>(&outcome)) return {&scalar->x, 1};
  if (const auto* descent = std::get_if<DescentResult>(&outcome)) return descent->x;
  if (const auto* line = std::get_if<LineResult>(&outcome)) return line->x;
  if (const ProvedPoint* point = proved_point(*this)) return {&point->x, 1};
  if (const auto* proof = std::get_if<ProofResult>(&outcome))
    return {&proof->x, std::isnan(proof->x) ? 0U : 1U};
  if (const BoxPoint* point = box_point(*this)) return point->x;
  if (const auto* proof = std::get_if<BoxProofResult>(&outcome)) return proof->x;
  const Inspection* at = inspection(*this);
  return at != nullptr ? at->x : std::span<const double>();
}

double ResultView::fx() const {
  if (const auto* scalar = std::get_if<ScalarResult>(&outcome)) return scalar->fx;
  if (const ProvedPoint* point = proved_point(*this)) return point->fx;
  if (const BoxPoint* point = box_point(*this))
    return job.is_system() ? length(point->fx) : point->fx[0];
  const Inspection* at = inspection(*this);
  return at != nullptr ? at->fx : summary().fx;
}

std::size_t entry_count(const Outcome& outcome) {
  if (const auto* proof = std::get_if<BoxProofResult>(&outcome))
    return std::max<std::size_t>(1, proof->results.size());
  if (const auto* proof = std::get_if<ProofResult>(&outcome))
    return std::max<std::size_t>(1, proof->results.size());
  const auto* eval = std::get_if<EvalOutcome>(&outcome);
  return eval != nullptr ? std::max<std::size_t>(1, eval->points.size()) : 1;
}

std::vector<ResultColumn> result_columns(const Job* job) {
  constexpr int hidden = Column::hidden;
  const auto is = [job](auto... tasks) {
    return job == nullptr || ((job->task() == tasks) || ...);
  };
  const int own = job == nullptr ? hidden : 0;  // for a column that few rows of a batch fill
  std::vector<ResultColumn> columns = {{{job != nullptr && job->fit() != nullptr ? "rss" : "fx"},
                                        [](View v) { return number_or_nothing(v.fx()); }}};
  if (is(Task::line)) columns.push_back({{"step", Look::number, own}, line_step});
  if (job != nullptr && is(Task::eval, Task::check)) {
    const Names& variables = job->variables();
    for (std::size_t i = 0; i < variables.size(); ++i) {
      columns.push_back({{variables.size() == 1 ? "df" : "df_" + variables[i], Look::number, 1},
                         [i](View v) { return derivative(v, &Inspection::gradient, i); }});
    }
    if (variables.size() == 1) {
      columns.push_back({{"d2f", Look::number, 2},
                         [](View v) { return derivative(v, &Inspection::hessian, 0); }});
    }
  }
  columns.push_back({{"status", Look::text, 0, 10},
                     [](View v) { return Cell(name_of(v.summary().verdict.status())); }});
  columns.push_back(
      {{"ok", Look::text, hidden}, [](View v) { return Cell(v.summary().verdict.ok()); }});
  if (is(Task::scalar, Task::descent, Task::proof, Task::check)) {
    columns.push_back(
        {{"point", Look::text, is(Task::check) ? own : hidden, 14}, point_kind, true});
  }
  if (is(Task::proof)) columns.push_back({{"proof", Look::text, own}, proof_name});
  if (is(Task::scalar, Task::proof) && (job == nullptr || !job->is_over_a_box())) {
    columns.push_back(
        {{"lower", Look::number, hidden}, [](View v) { return interval_end(v, -1); }});
    columns.push_back({{"upper", Look::number, hidden}, [](View v) { return interval_end(v, 1); }});
  }
  if (is(Task::scalar, Task::descent, Task::line, Task::proof))
    add_search_columns(columns, is(Task::scalar, Task::descent));
  columns.push_back({{"message", Look::text, hidden}, [](View v) { return Cell(v.message()); }});
  // These came after the first release, and scripts may read the others by position.
  if (is(Task::scalar, Task::descent, Task::proof)) {
    if (!is(Task::proof)) columns.push_back({{"proof", Look::text, hidden}, proof_name});
    columns.push_back({{"error_bound", Look::brief, hidden}, error_bound});
    columns.push_back({{"checks", Look::count, hidden},
                       [](View v) { return Cell(v.summary().evaluations.checks); }});
  }
  if (job == nullptr || job->options().digits) {
    if (is(Task::scalar))
      columns.push_back({{"x_digits", Look::text, job == nullptr ? hidden : 0}, precise_x});
    columns.push_back(
        {{"fx_digits", Look::text, job != nullptr && is(Task::eval) ? 0 : hidden}, precise_fx});
  }
  for (std::size_t i = 0; job != nullptr && job->has_constraints() && i < job->relations().size();
       ++i) {
    columns.push_back({{fmt::format("multiplier_{}", i + 1), Look::number, hidden},
                       [i](View v) { return multiplier(v, i); }});
  }
  if (job != nullptr && job->fit() != nullptr) add_fit_columns(columns, job->variables());
  add_point_columns(columns, job);
  return columns;
}

std::string all_digits_of(const Job& job, const Big& x) {
  return digits_of(x, job.options().digits.value_or(1), true);
}

}  // namespace nadir
