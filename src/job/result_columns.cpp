#include "job/result_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "base/text.hpp"

namespace nadir {
namespace {

template <class Enum>
Cell name_cell(const std::optional<Enum>& value) {
  return value ? Cell(name_of(*value)) : Cell();
}

Cell rate_cell(const Outcome& run, double Convergence::*part) {
  return run.convergence ? number_or_nothing((*run.convergence).*part) : Cell();
}

/// Several variables in one cell, in the form that --from takes.
Cell whole_point(const Outcome& /*outcome*/, const ResultRow& row) {
  if (row.x.size() <= 1) return row.x.empty() ? Cell() : number_or_nothing(row.x[0]);
  Names parts;
  for (const double x : row.x) parts.push_back(number_text(x));
  return "[" + joined(parts, ",") + "]";
}

ResultColumns column_table() {
  constexpr int hidden = Column::hidden;
  // clang-format off
  return {
    {{"fx", Look::number, 0},                 [](auto&, auto& row) -> Cell { return number_or_nothing(row.fx); }},
    {{"status", Look::text, 0, 10},           [](auto& run, auto&) -> Cell { return name_of(run.verdict.status()); }},
    {{"ok", Look::text, hidden},              [](auto& run, auto&) -> Cell { return run.verdict.ok(); }},
    {{"point", Look::text, hidden, 14},       [](auto&, auto& row) -> Cell { return name_cell(row.point); }, true},
    {{"proof", Look::text, hidden},           [](auto&, auto& row) -> Cell { return name_cell(row.proof); }},
    {{"error_bound", Look::brief, hidden},    [](auto&, auto& row) -> Cell { return optional_cell(row.error_bound); }},
    {{"lower", Look::number, hidden},         [](auto&, auto& row) -> Cell { return row.interval ? row.interval->lo : Cell(); }},
    {{"upper", Look::number, hidden},         [](auto&, auto& row) -> Cell { return row.interval ? row.interval->hi : Cell(); }},
    {{"method", Look::text, hidden, 12},      [](auto& run, auto&) -> Cell { return run.method; }},
    {{"iterations", Look::count, 2},          [](auto& run, auto&) -> Cell { return run.iterations; }},
    {{"f_evals", Look::count, 1},             [](auto& run, auto&) -> Cell { return run.evaluations.f; }},
    {{"df_evals", Look::count, hidden},       [](auto& run, auto&) -> Cell { return run.evaluations.df; }},
    {{"d2f_evals", Look::count, hidden},      [](auto& run, auto&) -> Cell { return run.evaluations.d2f; }},
    {{"checks", Look::count, hidden},         [](auto& run, auto&) -> Cell { return run.evaluations.checks; }},
    {{"order", Look::brief, hidden},          [](auto& run, auto&) -> Cell { return rate_cell(run, &Convergence::order); }, true},
    {{"constant", Look::brief, hidden},       [](auto& run, auto&) -> Cell { return rate_cell(run, &Convergence::constant); }, true},
    {{"message", Look::text, hidden},         [](auto& run, auto&) -> Cell { return run.message(); }},
  };
  // clang-format on
}

}  // namespace

ResultColumns shared_columns(std::string_view names, std::string_view shown, ResultColumns before) {
  const ResultColumns table = column_table();
  for (const std::string_view name : split(names, ' ')) {
    const auto found =
        std::ranges::find_if(table, [&](auto& one) { return one.column.name == name; });
    if (found == table.end())
      throw std::logic_error(fmt::format("no shared column is called {}", name));
    before.push_back(*found);
    if (name == shown) before.back().column.rank = 0;
  }
  return before;
}

ResultColumn own_column(const Column& column) {
  const auto cell = [name = column.name](const Outcome& /*run*/, const ResultRow& row) {
    const auto found = std::ranges::find(row.own, name, &std::pair<std::string, Cell>::first);
    return found != row.own.end() ? found->second : Cell();
  };
  return {column, cell};
}

ResultColumns with_multipliers(ResultColumns columns, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const auto cell = [i](const Outcome& run, const ResultRow& /*row*/) {
      return i < run.constraints.size() ? number_or_nothing(run.constraints[i].multiplier) : Cell();
    };
    columns.push_back({{fmt::format("multiplier_{}", i + 1), Look::number, Column::hidden}, cell});
  }
  return columns;
}

ResultColumns after_point(ResultColumns columns, const Names& variables) {
  const Columns others = columns_of(columns);
  if (variables.empty()) columns.push_back({{"x"}, whole_point});
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const auto cell = [i](const Outcome& /*run*/, const ResultRow& row) {
      return i < row.x.size() ? Cell(row.x[i]) : Cell();
    };
    columns.push_back({{variable_column(variables[i], others), Look::number, i < 3 ? 0 : 3}, cell});
  }
  std::rotate(columns.begin(), columns.begin() + std::ssize(others), columns.end());
  return columns;
}

ResultColumns batch_columns() {
  ResultColumns all = shared_columns(
      "fx status ok point proof lower upper method iterations f_evals df_evals d2f_evals order "
      "constant message error_bound checks");
  all.insert(all.begin() + 1, own_column({"step", Look::number, Column::hidden}));
  for (const char* name : {"x_digits", "fx_digits"})
    all.push_back(own_column({name, Look::text, Column::hidden}));
  return after_point(std::move(all), {});
}

Columns columns_of(const ResultColumns& results, Columns before) {
  for (const ResultColumn& result : results) before.push_back(result.column);
  return before;
}

std::string variable_column(const std::string& variable, const Columns& others) {
  return std::ranges::count(others, variable, &Column::name) > 0 ? "x_" + variable : variable;
}

}  // namespace nadir
