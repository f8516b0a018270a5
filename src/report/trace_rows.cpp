#include "report/trace_rows.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"

namespace nadir {
namespace {

constexpr int hidden = Column::hidden;

Columns with_variables(Columns columns, std::size_t at, const Job& job, int rank) {
  Columns own;
  for (const std::string& variable : job.variables()) {
    own.push_back({.name = job.variables().size() == 1 ? "x" : variable_column(variable, columns),
                   .rank = rank,
                   .title = variable});
  }
  columns.insert(columns.begin() + static_cast<std::ptrdiff_t>(at), own.begin(), own.end());
  return columns;
}

/// What a textbook's table for each kind of method shows: names in order, each with its rank.
std::vector<std::pair<std::string_view, int>> table_of(const Job& job) {
  const Method& method = *job.method();
  const SolveOptions& options = job.options();
  const bool has_errors = !options.solution.empty() || job.problem().finds_solution;
  const auto if_only = [](bool holds, int rank) { return holds ? rank : hidden; };
  const int error = if_only(has_errors, 0);
  if (method.trait == Trait::sections) {
    const int walk = if_only(!is_bounded(options.domain), 0);  // whose rows have no interval
    return {{"k", 0}, {"x", walk},   {"fx", walk},   {"a", 0},     {"left", 1},     {"right", 1},
            {"b", 0}, {"f_left", 3}, {"f_right", 3}, {"width", 2}, {"error", error}};
  }
  const bool has_slopes =
      method.derivatives > 0 || (method.is_auto() && options.goal != Goal::root &&
                                 options.derivatives == Derivatives::exact && !options.digits);
  if (method.start == Start::interval || (method.start == Start::any && !options.digits)) {
    const bool has_one_kind = method.trait == Trait::halves && is_bounded(options.domain);
    return {{"k", 0},
            {"x", 0},
            {"fx", 0},
            {"df", if_only(has_slopes, 1)},
            {"a", options.digits ? hidden : 2},
            {"b", options.digits ? hidden : 2},
            {"width",
             if_only(!method.is_auto() && (!has_slopes || has_one_kind), options.digits ? 0 : 4)},
            {"error", error},
            {"step", if_only(!has_one_kind, 3)}};
  }
  return {{"k", 0},
          {"x", 0},
          {"fx", if_only(!method.is_auto(), 0)},
          {"df", if_only(has_slopes, 1)},
          {"d2f", if_only(method.derivatives > 1, 2)},
          {"change", has_errors ? hidden : 0},
          {"error", error},
          {"ratio", if_only(method.order == 1.0, 3)},
          {"order", if_only(method.order != 1.0, 3)}};
}

Columns scalar_columns(const Job& job) {
  // Six numbers fit in a row only with fewer digits, and one that is worth many takes the room of
  // two.
  constexpr int digits_for_probes = 7;
  constexpr int most_digits_shown = 25;
  const std::string x = printable(job.variables()[0], 8);
  const std::optional<int> digits = job.options().digits;
  const Look value = digits && job.options().goal == Goal::root ? Look::brief : Look::number;
  const Look slope = digits || job.method()->start != Start::point ? Look::brief : Look::number;
  Columns columns = {{"k", Look::count},
                     {.name = "x", .title = x},
                     {.name = "fx", .look = value, .title = "f(" + x + ")"},
                     {.name = "df", .look = slope, .title = "f'(" + x + ")"},
                     {"a"},
                     {"b"},
                     {"step", Look::text, 0, 14},
                     {"f_evals", Look::count},
                     {"left"},
                     {"right"},
                     {.name = "f_left", .title = "f(left)"},
                     {.name = "f_right", .title = "f(right)"},
                     {"width", Look::brief},
                     {"change", Look::brief},
                     {"error", Look::brief},
                     {"ratio", Look::brief},
                     {"order", Look::brief, 0, 7},
                     {.name = "d2f", .look = Look::brief, .title = "f''(" + x + ")"}};
  const auto table = table_of(job);
  for (Column& column : columns) {
    const auto shown = std::ranges::find(table, column.name, &decltype(table)::value_type::first);
    column.rank = shown == table.end() ? hidden : shown->second;
    column.place = static_cast<int>(shown - table.begin());
    if (job.method()->trait == Trait::sections) {
      column.digits = digits_for_probes;
    } else if (digits && column.name == "x") {
      column.digits = std::min(*digits, most_digits_shown);
    }
    if (digits && column.look == Look::brief && column.width == 0) column.width = 12;
  }
  return columns;
}

Columns descent_columns(const Job& job) {
  const bool has_gradient = job.method()->trait != Trait::values_only;
  const bool has_errors = !job.options().solution.empty() || job.problem().finds_solution;
  Columns columns = with_variables(
      {{"k", Look::count},
       {.name = "fx",
        .look = job.is_system() ? Look::brief : Look::number,
        .title = job.is_system()        ? "residual"
                 : job.fit() != nullptr ? "rss"
                                        : "f"},
       {job.has_constraints() ? "violation" : "gradient_norm", Look::brief,
        has_gradient && !job.has_residuals() ? 0 : hidden},
       {"step", Look::brief, has_gradient ? 0 : hidden},
       {"f_evals", Look::count, job.variables().size() == 3 || has_errors ? hidden : 2},
       {"df_evals", Look::count, hidden},
       {"d2f_evals", Look::count, hidden},
       {.name = "kind",
        .look = Look::text,
        .rank = job.variables().size() == 3 ? hidden : 3,
        .width = 9,
        .place = 1}},
      1, job, job.variables().size() > 3 ? 4 : 1);
  // These came after the first release, so a variable of the same name keeps its column.
  for (const auto& [name, rank] : {std::pair{"change", has_gradient ? hidden : 0},
                                   {"error", has_errors ? 0 : hidden},
                                   {"ratio", hidden},
                                   {"order", hidden}})
    columns.push_back(
        {has(job.variables(), name) ? std::string("step_") + name : name, Look::brief, rank});
  return columns;
}

/// `number` makes a cell of one of the row's numbers.
template <class N, class MakeCell>
Row scalar_cells(const ScalarRowOf<N>& row, MakeCell number) {
  const auto maybe = [&](const std::optional<N>& x) {
    return x ? number(*x, Look::brief) : Cell();
  };
  const auto probe = [&](std::size_t i, N PointOf<N>::*part) {
    return row.probes ? number((*row.probes)[i].*part, Look::number) : Cell();
  };
  return {row.k,
          number(row.x, Look::number),
          number(row.fx, Look::number),
          maybe(row.df),
          row.interval ? number(row.interval->lo, Look::number) : Cell(),
          row.interval ? number(row.interval->hi, Look::number) : Cell(),
          row.step,
          row.evaluations.f,
          probe(0, &PointOf<N>::x),
          probe(1, &PointOf<N>::x),
          probe(0, &PointOf<N>::y),
          probe(1, &PointOf<N>::y),
          row.interval ? maybe(width(*row.interval)) : Cell(),
          maybe(row.progress.change),
          maybe(row.progress.error),
          maybe(row.progress.ratio),
          optional_cell(row.progress.order),
          maybe(row.d2f)};
}

Columns eval_columns(const Job& job) {
  const int derivatives = job.options().derivatives == Derivatives::none ? hidden : 0;
  if (job.variables().size() == 1) {
    const std::string x = printable(job.variables()[0], 8);
    const int digits = job.options().digits.value_or(0);
    return {{.name = "x", .title = x},
            {.name = "fx", .title = "f(" + x + ")", .digits = digits},
            {.name = "df", .rank = digits > 0 ? hidden : derivatives, .title = "f'(" + x + ")"},
            {.name = "d2f", .rank = digits > 0 ? hidden : derivatives, .title = "f''(" + x + ")"}};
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
    case Task::descent: return descent_columns(job);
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
  Row cells = scalar_cells(row, [](double x, Look /*look*/) { return Cell(x); });
  take(cells);
}

void TraceRows::on(const ScalarRowOf<Big>& row) {
  Row cells = scalar_cells(row, [this](const Big& x, Look look) {
    if (is_nan(x)) return Cell();
    return Cell(
        LongNumber{x, look == Look::brief ? std::numeric_limits<double>::max_digits10 : digits_});
  });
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
               row.violation.value_or(row.gradient_norm),
               optional_cell(row.step),
               row.evaluations.f,
               row.evaluations.df,
               row.evaluations.d2f,
               row.kind,
               optional_cell(row.progress.change),
               optional_cell(row.progress.error),
               optional_cell(row.progress.ratio),
               optional_cell(row.progress.order)};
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
  cells.push_back(point.precise_fx ? Cell(LongNumber{*point.precise_fx, digits_}) : Cell(point.fx));
  cells.insert(cells.end(), point.gradient.begin(), point.gradient.end());
  if (point.x.size() == 1 && !point.hessian.empty()) cells.emplace_back(point.hessian[0]);
  cells.resize(std::max<std::size_t>(4, 2 * point.x.size() + 1));
  take(cells);
}

std::string progress_text(std::string_view method, const ScalarRowOf<Big>& row) {
  const Big doubt =
      row.interval && row.probes ? width(*row.interval) : row.progress.change.value_or(abs(row.x));
  const double digits = log2_of(abs(row.x) / doubt) * std::log10(2.0);
  return std::isfinite(digits)
             ? fmt::format("{}: step {}, about {:.0f} digits", method, row.k, std::max(digits, 0.0))
             : fmt::format("{}: step {}", method, row.k);
}

}  // namespace nadir
