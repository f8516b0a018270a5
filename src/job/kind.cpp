#include "job/kind.hpp"

#include <algorithm>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "job/job.hpp"

namespace nadir {

bool JobKind::reads(Setting setting) const {
  const Method* method = job.method();
  const SolveOptions& options = job.options();
  if (method == nullptr) return true;
  switch (setting) {
    case Setting::common:
    case Setting::stopping: return true;
    case Setting::start: return method->start != Start::interval || !is_bounded(options.domain);
    case Setting::slope_test: return method->derivatives > 0 || method->is_auto();
    case Setting::step: return method->trait == Trait::own_steps || reads(Setting::line);
    case Setting::line: return method->family != Family::descent || method->takes_a_line_search();
    default: break;
  }
  return std::ranges::any_of(
      std::array{method, options.line.search, options.line.exact_method},
      [&](const Method* one) { return one != nullptr && one->own_setting == setting; });
}

std::string_view JobKind::method_name() const {
  return job.method() != nullptr ? job.method()->name : "";
}

ComparedColumns JobKind::compared_columns() const {
  ComparedColumns columns{{{.name = "x", .title = job.variables()[0]}, {"fx"}}, trace_columns()};
  for (Column& column : columns.trace) {
    if (column.name == "f_evals" || column.name == "error") column.rank = 0;
    if (column.name == "curvature") column.rank = 2;
  }
  columns.trace.insert(columns.trace.begin(), {"method", Look::text, 0, 12});
  return columns;
}

void JobKind::require_a_point(std::string_view flag, std::string_view who_needs) const {
  const std::size_t n = job.variables().size();
  const std::size_t given = job.options().from.size();
  if (given == 0) refuse("{} needs --{} {}", who_needs, flag, find_option(flag)->value);
  if (given != n) {
    refuse("{} has {}, but there {} {}: {}; for a decimal comma write a point", option_name(flag),
           counted(given, "value"), n == 1 ? "is" : "are", counted(n, "variable"),
           printable(joined(job.variables())));
  }
}

Columns JobKind::with_variables(Columns columns, std::size_t at, int rank) const {
  Columns own;
  for (const std::string& variable : job.variables()) {
    own.push_back({.name = job.variables().size() == 1 ? "x" : variable_column(variable, columns),
                   .rank = rank,
                   .title = variable});
  }
  columns.insert(columns.begin() + static_cast<std::ptrdiff_t>(at), own.begin(), own.end());
  return columns;
}

void add_verdict(Listing& lines, const Outcome& outcome) {
  lines.add_status(outcome.verdict.status(), outcome.message());
  const PointKind kind = outcome.point.value_or(PointKind::undetermined);
  if (kind != PointKind::undetermined && kind != PointKind::not_stationary)
    lines.add("point", name_of(kind));
}

std::int64_t JobKind::retried_runs() const {
  return job.external() != nullptr ? job.external()->command().retries() : 0;
}

void JobKind::add_proof(Listing& lines, const Outcome& outcome) const {
  if (!outcome.verdict.ok()) return;
  const Proof proof = outcome.verdict.evidence().proof;
  const double bound = outcome.verdict.evidence().error_bound.value_or(0);
  const Goal goal = job.options().goal;
  const bool is_precise = job.options().digits.has_value();
  const char* noun = job.is_system()         ? "solution"
                     : goal == Goal::root    ? "root"
                     : goal == Goal::maximum ? "maximum"
                                             : "minimum";
  const std::string place = is_precise ? "within one unit of the last digit"
                            : bound == 0
                                ? "exactly at this point"
                                : fmt::format("within {} of this point", bound_text(bound));
  const auto meaning = [&]() -> std::string {
    switch (proof) {
      case Proof::unique:
        return fmt::format("the true {} lies {}{}", noun, place,
                           bound == 0 && !is_precise ? "" : ", and no other does");
      case Proof::exists: return fmt::format("a true {} lies {}", noun, place);
      case Proof::possible: return fmt::format("a {} or a very near miss lies {}", noun, place);
      case Proof::none: break;
    }
    return "this answer rests on sampled values alone";
  };
  lines.add("proof", fmt::format("{}: {}", name_of(proof), meaning()));
}

void add_cost(Listing& lines, const Outcome& outcome) {
  lines.add("method",
            fmt::format("{}, {}", outcome.method,
                        counted(static_cast<std::size_t>(outcome.iterations), "iteration")));
  const Evaluations& counts = outcome.evaluations;
  lines.add("evaluations",
            fmt::format("{} of f{}{}{}", counts.f,
                        counts.df > 0 ? fmt::format(", {} of f'", counts.df) : "",
                        counts.d2f > 0 ? fmt::format(", {} of f''", counts.d2f) : "",
                        counts.checks > 0 ? fmt::format(", and {} to check", counts.checks) : ""));
}

void JobKind::name_an_undefined_integral(Outcome& outcome) const {
  if (outcome.verdict.status() != Status::not_finite || job.problem().is_black_box()) return;
  const auto has_one = [](std::string_view text) {
    return text.find("integral") != std::string_view::npos;
  };
  if (has_one(job.problem().formula.value_or("")) ||
      std::ranges::any_of(job.problem().assignments, has_one, &Assignment::value))
    outcome.detail += "; an integral has no value where it diverges or its digits are in doubt";
}

void JobKind::add_rate(Listing& lines, const Outcome& outcome) const {
  const bool is_precise = job.options().digits.has_value();
  const std::string theory =
      outcome.theory ? fmt::format("; in theory {:.4g}", *outcome.theory) : "";
  if (outcome.convergence)
    return lines.add("convergence",
                     rate_in_words(*outcome.convergence, is_precise ? 3 : 2) + theory);
  if (!outcome.verdict.is_done() || job.method()->is_auto()) return;
  const bool could_be_precise = !is_precise && traits.takes_precision && job.formula() != nullptr;
  lines.add("convergence",
            fmt::format("too few steady steps to tell{}{}",
                        could_be_precise ? " (--precision gives more)" : "", theory));
}

Fields verdict_fields(const Outcome& outcome) {
  return {{"ok", outcome.verdict.ok()},
          {"status", name_of(outcome.verdict.status())},
          {"message", outcome.message()}};
}

Fields evidence_fields(const Summary& result) {
  const Evidence& evidence = result.verdict.evidence();
  return {{"proof", name_of(evidence.proof)}, {"error_bound", evidence.error_bound}};
}

Fields cost_fields(const Summary& result) {
  const auto& [f, df, d2f, checks] = result.evaluations;
  return {{"iterations", result.iterations},
          {"evaluations", Fields{{"f", f}, {"df", df}, {"d2f", d2f}, {"checks", checks}}}};
}

Fields search_fields(const Outcome& outcome, Fields answer, Fields labels) {
  return verdict_fields(outcome) + std::move(answer) + evidence_fields(outcome) +
         std::move(labels) + cost_fields(outcome) +
         convergence_field(outcome.convergence, outcome.theory);
}

Fields constraint_fields(const std::vector<ConstraintState>& constraints) {
  if (constraints.empty()) return {};
  const auto fields = [](const ConstraintState& one) {
    return Fields{{"formula", one.formula},
                  {"value", one.value},
                  {"active", one.is_active},
                  {"multiplier", one.multiplier}};
  };
  return {{"constraints", list_of(constraints, fields)}};
}

NamedValue point_field(const Summary& result) { return {"point", point_name(result.point)}; }

NamedValue convergence_field(const std::optional<Convergence>& convergence,
                             std::optional<double> theory) {
  return {"convergence", Fields{{"order", convergence ? Cell(convergence->order) : Cell()},
                                {"constant", convergence ? Cell(convergence->constant) : Cell()},
                                {"kind", convergence ? Cell(convergence->kind()) : Cell()},
                                {"theory", theory}}};
}

}  // namespace nadir
