// One step along a direction.
#include <fmt/core.h>

#include "job/job.hpp"
#include "job/trace_rows.hpp"
#include "solve/line/search.hpp"

namespace nadir {
namespace {

std::string yes_or_no(const std::optional<bool>& holds) {
  return !holds ? "unknown" : *holds ? "yes" : "no";
}

class LineSearchKind final : public KindOf<LineResult> {
 public:
  explicit LineSearchKind(Job& its_job) : KindOf(its_job, {}) {
    require_a_point("from", "line");
    job.choose_method(Family::line);
  }

  void check_options() const override {
    check_line_options(job.options());
    if (job.method()->check != nullptr) job.method()->check(job.options());
  }

  LineResult solve(Observer* observer, Labels /*labels*/) override {
    return search_line(job.function(), *job.method(), job.options(), observer);
  }

  [[nodiscard]] Figure figure() const override { return Figure::line; }

  [[nodiscard]] Columns trace_columns() const override {
    return {{"k", Look::count},
            {"stage", Look::text, 0, 9},
            {"step"},
            {"phi"},
            {"dphi", Look::brief},
            {"decrease", Look::text, 0, 1},
            {"curvature", Look::text, 0, 1},
            {"strong", Look::text, 0, 1},
            {"f_evals", Look::count, Column::hidden}};
  }

  [[nodiscard]] ResultColumns result_columns() const override {
    ResultColumns all =
        shared_columns("fx status ok method iterations f_evals df_evals d2f_evals message");
    all.insert(all.begin() + 1, own_column({"step"}));
    return all;
  }

  [[nodiscard]] ComparedColumns compared_columns() const override {
    return {{{"step"}, {"fx"}}, JobKind::compared_columns().trace};
  }

 private:
  void record(const LineResult& result, Outcome& outcome) const override {
    ResultRow& row = outcome.rows[0];
    row.x = result.x;
    row.answer = result.step;
    row.own = {{"step", result.step}};
    outcome.ray = {result.direction, result.step, result.first_value, result.first_slope,
                   result.mu2};
  }

  [[nodiscard]] Fields fields(const LineResult& result, const Outcome& outcome) const override {
    const Conditions& holds = result.conditions;
    const Fields conditions = {{"sufficient_decrease", holds.sufficient_decrease},
                               {"curvature", holds.curvature},
                               {"strong_curvature", holds.strong_curvature}};
    const Fields answer = {{"step", result.step},
                           {"direction", point_value(result.direction)},
                           {"x", point_value(result.x)},
                           {"fx", result.fx},
                           {"conditions", conditions}};
    return verdict_fields(outcome) + answer + cost_fields(result);
  }

  void describe(const LineResult& result, const Outcome& outcome, Listing& lines) const override {
    lines.add("step", lines.bold(lines.number(result.step)));
    lines.add_point(job.variables(), result.x, result.fx);
    lines.add("direction", lines.numbers(result.direction));
    add_verdict(lines, outcome);
    const Conditions& holds = result.conditions;
    lines.add("conditions",
              fmt::format("sufficient decrease: {}, curvature: {}, strong curvature: {}",
                          yes_or_no(holds.sufficient_decrease), yes_or_no(holds.curvature),
                          yes_or_no(holds.strong_curvature)));
    add_cost(lines, outcome);
  }
};

}  // namespace

std::unique_ptr<JobKind> make_line_search(Job& job) {
  return std::make_unique<LineSearchKind>(job);
}

Row cells_of(const LineRow& row) {
  return {row.k,
          row.stage,
          row.step,
          row.phi,
          optional_cell(row.slope),
          row.conditions.sufficient_decrease,
          optional_cell(row.conditions.curvature),
          optional_cell(row.conditions.strong_curvature),
          row.evaluations.f};
}

}  // namespace nadir
