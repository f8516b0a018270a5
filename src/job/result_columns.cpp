#include "job/result_columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"

namespace nadir {
namespace {

template <class Get>
auto of_run(Get get) {
  return [get](const Outcome& outcome, const ResultRow& /*row*/) { return Cell(get(outcome)); };
}

template <class Get>
auto of_row(Get get) {
  return [get](const Outcome& /*outcome*/, const ResultRow& row) { return Cell(get(row)); };
}

auto count_of(std::int64_t Evaluations::*count) {
  return of_run([count](const Outcome& run) { return run.evaluations.*count; });
}

auto rate_of(double Convergence::*part) {
  return of_run([part](const Outcome& run) {
    return run.convergence ? number_or_nothing((*run.convergence).*part) : Cell();
  });
}

/// Several variables in one cell, in the form that --from takes.
Cell whole_point(const Outcome& /*outcome*/, const ResultRow& row) {
  if (row.x.size() <= 1) return row.x.empty() ? Cell() : number_or_nothing(row.x[0]);
  Names parts;
  for (const double x : row.x) parts.push_back(number_text(x));
  return "[" + joined(parts, ",") + "]";
}

}  // namespace

ResultColumns& ResultColumns::add(Column column, decltype(ResultColumn::cell) cell, bool is_label) {
  columns_.push_back({std::move(column), std::move(cell), is_label});
  return *this;
}

ResultColumns& ResultColumns::own(const Column& column) {
  return add(column, of_row([name = column.name](const ResultRow& row) {
               const auto found =
                   std::ranges::find(row.own, name, &std::pair<std::string, Cell>::first);
               return found != row.own.end() ? found->second : Cell();
             }));
}

ResultColumns& ResultColumns::value(std::string name) {
  return add({std::move(name)}, of_row([](auto& row) { return number_or_nothing(row.fx); }));
}

ResultColumns& ResultColumns::status() {
  add({"status", Look::text, 0, 10},
      of_run([](auto& run) { return name_of(run.verdict.status()); }));
  return add({"ok", Look::text, Column::hidden},
             of_run([](auto& run) { return run.verdict.ok(); }));
}

ResultColumns& ResultColumns::point(int rank) {
  return add({"point", Look::text, rank, 14},
             of_row([](auto& row) { return row.point ? Cell(name_of(*row.point)) : Cell(); }),
             true);
}

ResultColumns& ResultColumns::proof(int rank) {
  return add({"proof", Look::text, rank},
             of_row([](auto& row) { return row.proof ? Cell(name_of(*row.proof)) : Cell(); }));
}

ResultColumns& ResultColumns::interval() {
  for (const int side : {-1, 1})
    add({side < 0 ? "lower" : "upper", Look::number, Column::hidden}, of_row([side](auto& row) {
          return row.interval ? Cell(end_of(*row.interval, side)) : Cell();
        }));
  return *this;
}

ResultColumns& ResultColumns::cost() {
  add({"method", Look::text, Column::hidden, 12}, of_run([](auto& run) { return run.method; }));
  add({"iterations", Look::count, 2}, of_run([](auto& run) { return run.iterations; }));
  add({"f_evals", Look::count, 1}, count_of(&Evaluations::f));
  add({"df_evals", Look::count, Column::hidden}, count_of(&Evaluations::df));
  return add({"d2f_evals", Look::count, Column::hidden}, count_of(&Evaluations::d2f));
}

ResultColumns& ResultColumns::rate() {
  add({"order", Look::brief, Column::hidden}, rate_of(&Convergence::order), true);
  return add({"constant", Look::brief, Column::hidden}, rate_of(&Convergence::constant), true);
}

ResultColumns& ResultColumns::message() {
  return add({"message", Look::text, Column::hidden},
             of_run([](auto& run) { return run.message(); }));
}

ResultColumns& ResultColumns::evidence() {
  add({"error_bound", Look::brief, Column::hidden},
      of_row([](auto& row) { return optional_cell(row.error_bound); }));
  return add({"checks", Look::count, Column::hidden}, count_of(&Evaluations::checks));
}

ResultColumns& ResultColumns::multipliers(std::size_t count) {
  for (std::size_t i = 0; i < count; ++i)
    add({fmt::format("multiplier_{}", i + 1), Look::number, Column::hidden}, of_run([i](auto& run) {
          return i < run.constraints.size() ? number_or_nothing(run.constraints[i].multiplier)
                                            : Cell();
        }));
  return *this;
}

std::vector<ResultColumn> ResultColumns::after_point(const Names& variables) {
  if (variables.size() > 1) return after_each(variables);
  columns_.insert(columns_.begin(), {{"x"}, whole_point});
  return std::move(columns_);
}

std::vector<ResultColumn> ResultColumns::after_each(const Names& variables) {
  const Columns others = columns_of(columns_);
  for (std::size_t i = 0; i < variables.size(); ++i)
    add({variable_column(variables[i], others), Look::number, i < 3 ? 0 : 3},
        of_row([i](auto& row) { return i < row.x.size() ? Cell(row.x[i]) : Cell(); }));
  std::ranges::rotate(columns_, columns_.begin() + std::ssize(others));
  return std::move(columns_);
}

std::vector<ResultColumn> batch_columns() {
  ResultColumns all;
  all.value().own({"step", Look::number, Column::hidden}).status().point().proof().interval();
  all.cost().rate().message().evidence();
  for (const char* name : {"x_digits", "fx_digits"}) all.own({name, Look::text, Column::hidden});
  return all.after_point({});
}

Columns columns_of(const std::vector<ResultColumn>& results, Columns before) {
  for (const ResultColumn& result : results) before.push_back(result.column);
  return before;
}

std::string variable_column(const std::string& variable, const Columns& others) {
  return std::ranges::count(others, variable, &Column::name) > 0 ? "x_" + variable : variable;
}

}  // namespace nadir
