// A root, a minimum or a maximum in one variable.
#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "job/advice.hpp"
#include "job/digits.hpp"
#include "job/lane_function.hpp"
#include "job/trace_rows.hpp"

namespace nadir {
namespace {

/// What a textbook's table for each kind of method shows: names in order, each with its rank.
std::vector<std::pair<std::string_view, int>> table_of(const Job& job) {
  constexpr int hidden = Column::hidden;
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
                     {.name = "x", .title = x, .variable = job.variables()[0]},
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
                     {.name = "d2f", .look = Look::brief, .title = "f''(" + x + ")"},
                     {"relative_change", Look::brief},
                     {"f_change", Look::brief}};
  const auto table = table_of(job);
  // Books show the bracket that x was taken from, where a row of the trace has the one that it
  // left.
  const Method& method = *job.method();
  const bool narrows_a_bracket = job.options().goal == Goal::root
                                     ? method.start == Start::interval || method.is_auto()
                                     : method.start == Start::interval && method.derivatives > 0;
  for (Column& column : columns) {
    column.lags = narrows_a_bracket && (column.name == "a" || column.name == "b");
    if (narrows_a_bracket && column.name == "width") column.title = "new width";
    const auto shown = std::ranges::find(table, column.name, &decltype(table)::value_type::first);
    column.rank = shown == table.end() ? Column::hidden : shown->second;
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
          maybe(row.d2f),
          maybe(row.progress.relative_change),
          maybe(row.progress.f_change)};
}

class OneVariableKind final : public KindOf<ScalarResult> {
 public:
  explicit OneVariableKind(Job& its_job)
      : KindOf(its_job, {.seeks_a_point = true, .takes_precision = true}) {
    job.choose_method(job.options().goal == Goal::root ? Family::root : Family::minimum);
    // A command is slow, so differences are spent on it only where that is asked for or
    // unavoidable.
    if (!job.problem().derivatives && job.problem().is_black_box() &&
        (job.external() != nullptr || job.method()->derivatives == 0))
      job.options().derivatives = Derivatives::none;
  }

  void check_options() const override {
    check_scalar_options(*job.method(), job.options(), job.formula());
  }
  [[nodiscard]] bool reads(Setting setting) const override {
    return setting != Setting::line && JobKind::reads(setting);
  }

  ScalarResult solve(Observer* observer, Labels labels) override {
    return job.options().digits ? solve_to_digits(observer) : solve_in_doubles(observer, labels);
  }

  std::optional<std::string> hint(const Outcome& outcome) override {
    const bool has_interval = job.problem().has_interval;
    if (job.options().goal == Goal::root)
      return has_interval ? std::nullopt : other_root(job, outcome);
    return has_interval && job.method()->is_auto() ? better_point(job, outcome) : std::nullopt;
  }

  [[nodiscard]] Figure figure() const override { return Figure::iterates; }
  [[nodiscard]] Columns trace_columns() const override { return scalar_columns(job); }

  [[nodiscard]] ResultColumns result_columns() const override {
    ResultColumns all = shared_columns(
        "fx status ok point lower upper method iterations f_evals df_evals d2f_evals order "
        "constant message proof error_bound checks");
    if (job.options().digits)
      all.insert(all.end(), {own_column({"x_digits", Look::text}),
                             own_column({"fx_digits", Look::text, Column::hidden})});
    return all;
  }

  /// One table serves every method, so it has what they all fill.
  [[nodiscard]] ComparedColumns compared_columns() const override {
    ComparedColumns columns = JobKind::compared_columns();
    columns.answer.back().rank = Column::hidden;
    for (Column& column : columns.trace) {
      if (column.name != "error")
        column.rank =
            has({"method", "k", "x", "fx", "step", "f_evals"}, column.name) ? 0 : Column::hidden;
      column.place = 0;
    }
    return columns;
  }

 private:
  /// Where a local search would mislead, `auto` calls on the proofs.
  ScalarResult solve_in_doubles(Observer* observer, Labels labels) {
    SolveOptions& options = job.options();
    FormulaFunction* formula = job.formula();
    options.proof_follows = job.method()->is_auto() && formula != nullptr &&
                            options.derivatives != Derivatives::none &&
                            formula->enclosers() != nullptr && !formula->enclosers()->is_costly();
    options.typed_domain = [this] {
      const auto [from, to] = enclose_ends(job.problem(), job.options().domain, job.parameters());
      return hull(from, to);
    };
    if (job.method()->trait != Trait::runs_in_blocks || formula == nullptr ||
        !LaneFunction::suits(*formula))
      return solve_scalar(job.function(), *job.method(), options, observer, labels);
    if (!in_lane_) in_lane_.emplace(*formula);
    return solve_scalar(*in_lane_, *job.method(), options, observer, labels);
  }

  ScalarResult solve_to_digits(Observer* observer) {
    SolveOptions& options = job.options();
    // `auto` starts in doubles, which cannot search an interval that lies between two of them.
    const bool is_too_narrow = job.method()->is_auto() && !can_be_split(options.domain);
    const Method& method =
        is_too_narrow ? require_method(job.method()->family, "brent") : *job.method();
    const WorkingPrecision precision(bits_needed(method, options));
    OptionsOf<Big> precise = options_as_typed(job.problem(), options, job.parameters());
    if (job.found_solution() != nullptr && !precise.solution.empty())
      precise.solution = {job.found_solution()->x};
    Evaluations in_doubles;
    if (method.is_auto()) {
      const WorkingPrecision usual(WorkingPrecision::low);
      const std::optional<std::int64_t> steps = std::exchange(options.steps, std::nullopt);
      StoppingRule* const until = std::exchange(options.until, nullptr);
      ScalarResult first = solve_in_doubles(nullptr, Labels::without);
      options.steps = steps;
      options.until = until;
      if (!first.verdict.ok()) return first;
      precise.from = {confine(Big(first.x), precise.domain)};
      in_doubles = first.evaluations;
    }
    ScalarResult result =
        solve_precisely(*job.formula(), method, options, std::move(precise), observer);
    result.evaluations += in_doubles;
    return result;
  }

  [[nodiscard]] Cell all_digits(const ScalarResult& result, Big PreciseAnswer::*part) const {
    if (!result.precise) return {};
    return LongNumber{(*result.precise).*part, job.options().digits.value_or(1), true};
  }

  void record(const ScalarResult& result, Outcome& outcome) const override {
    ResultRow& row = outcome.rows[0];
    row.x.clear();
    row.x.push_back(result.x);
    row.interval = result.interval;
    if (!job.options().digits) return;
    outcome.precise = result.precise;
    row.answer = all_digits(result, &PreciseAnswer::x);
    row.own = {{"x_digits", row.answer}, {"fx_digits", all_digits(result, &PreciseAnswer::fx)}};
  }

  [[nodiscard]] Fields fields(const ScalarResult& result, const Outcome& outcome) const override {
    Fields answer = {{"x", result.x}, {"fx", result.fx}, {"interval", result.interval}};
    for (const auto& [name, digits] : outcome.rows[0].own) answer.push_back({name, digits});
    return search_fields(outcome, std::move(answer), {point_field(result)});
  }

  void describe(const ScalarResult& result, const Outcome& outcome, Listing& lines) const override {
    if (const PreciseAnswer* precise = result.precise.get()) {
      const std::string& variable = job.variables()[0];
      const int digits = job.options().digits.value_or(1);
      lines.add(variable, lines.bold(digits_of(precise->x, digits, true)));
      // At a root the value is only what the last digit of x leaves.
      if (job.options().goal != Goal::root)
        lines.add(fmt::format("f({})", variable), digits_of(precise->fx, digits, true));
    } else {
      lines.add_point(job.variables(), outcome.x(), result.fx);
    }
    add_verdict(lines, outcome);
    add_proof(lines, outcome);
    if (result.interval && !result.precise) lines.add("interval", lines.range(*result.interval));
    add_cost(lines, outcome);
    add_rate(lines, outcome);
  }

  std::optional<LaneFunction> in_lane_;
};

}  // namespace

std::unique_ptr<JobKind> make_one_variable(Job& job) {
  return std::make_unique<OneVariableKind>(job);
}

Row cells_of(const ScalarRow& row) {
  return scalar_cells(row, [](double x, Look /*look*/) { return Cell(x); });
}

Row cells_of(const ScalarRowOf<Big>& row, int digits) {
  return scalar_cells(row, [digits](const Big& x, Look look) {
    if (is_nan(x)) return Cell();
    return Cell(
        LongNumber{x, look == Look::brief ? std::numeric_limits<double>::max_digits10 : digits});
  });
}

}  // namespace nadir
