#include "report/result_json.hpp"

#include "report/box_report.hpp"
#include "report/result_rows.hpp"

namespace nadir {
namespace {

std::string range_json(const std::optional<Range>& range) {
  return range ? json_array(std::array{range->lo, range->hi}) : "null";
}

std::string matrix_json(std::span<const double> matrix, std::size_t n) {
  std::vector<std::string> rows;
  for (std::size_t at = 0; at < matrix.size(); at += n)
    rows.push_back(json_array(matrix.subspan(at, n)));
  return json_list(rows);
}

template <class Item, class ToJson>
std::string list_json(const std::vector<Item>& items, ToJson to_json) {
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const Item& item : items) texts.push_back(to_json(item));
  return json_list(texts);
}

struct MemberAdder {
  JsonObject& object;
  const Job& job;

  void add_kind(const Summary& result) const {
    object.add("point", name_of(result.point.value_or(PointKind::undetermined)));
  }

  void add_evidence(const Summary& result) const {
    const Evidence& evidence = result.verdict.evidence();
    object.add("proof", name_of(evidence.proof))
        .add("error_bound", optional_cell(evidence.error_bound));
  }

  void add_constraints(const std::vector<ConstraintState>& constraints) const {
    if (constraints.empty()) return;
    object.add_json("constraints", list_json(constraints, [](const ConstraintState& one) {
                      return JsonObject()
                          .add("formula", one.formula)
                          .add("value", one.value)
                          .add("active", one.is_active)
                          .add("multiplier", one.multiplier)
                          .on_one_line();
                    }));
  }

  void add_cost(const Summary& result) const {
    const Evaluations& counts = result.evaluations;
    object.add("iterations", result.iterations)
        .add_json("evaluations", JsonObject()
                                     .add("f", counts.f)
                                     .add("df", counts.df)
                                     .add("d2f", counts.d2f)
                                     .add("checks", counts.checks)
                                     .on_one_line());
  }

  void operator()(const ScalarResult& result) const {
    object.add("x", result.x)
        .add("fx", result.fx)
        .add_json("interval", range_json(result.interval));
    if (job.options().digits) {
      object.add("x_digits", result.precise ? Cell(all_digits_of(job, result.precise->x)) : Cell());
      object.add("fx_digits",
                 result.precise ? Cell(all_digits_of(job, result.precise->fx)) : Cell());
    }
    add_evidence(result);
    add_kind(result);
    add_cost(result);
    object.add_json("convergence", convergence_json(result.convergence));
  }

  void operator()(const DescentResult& result) const {
    if (job.fit() != nullptr) {
      object.add_json("x", json_array(result.x))
          .add_json("standard_errors", json_array(result.fit.standard_errors))
          .add_json("correlation", matrix_json(result.fit.correlation, result.x.size()))
          .add("rss", result.fx)
          .add("degrees_of_freedom", result.fit.degrees_of_freedom)
          .add("rows", static_cast<std::int64_t>(job.problem().data->rows));
    } else if (job.is_system()) {
      object.add_json("x", json_array(result.x))
          .add_json("fx", json_array(result.residuals))
          .add("residual", result.fx);
    } else {
      object.add_json("x", point_json(result.x))
          .add("fx", result.fx)
          .add_json("gradient", result.gradient.empty() ? "null" : json_array(result.gradient));
    }
    add_constraints(result.constraints);
    add_evidence(result);
    if (!job.has_residuals()) add_kind(result);
    add_cost(result);
    object.add_json("convergence", convergence_json(result.convergence));
  }

  void operator()(const LineResult& result) const {
    const Conditions& holds = result.conditions;
    object.add("step", result.step)
        .add_json("direction", point_json(result.direction))
        .add_json("x", point_json(result.x))
        .add("fx", result.fx)
        .add_json("conditions", JsonObject()
                                    .add("sufficient_decrease", holds.sufficient_decrease)
                                    .add("curvature", optional_cell(holds.curvature))
                                    .add("strong_curvature", optional_cell(holds.strong_curvature))
                                    .on_one_line());
    add_cost(result);
  }

  void operator()(const ProofResult& result) const {
    object.add("complete", result.complete);
    add_evidence(result);
    if (job.is_global()) {
      object.add("x", result.x).add("fx", result.fx).add_json("bound", range_json(result.bound));
    }
    object.add_json("results", list_json(result.results, [](const ProvedPoint& point) {
                      return JsonObject()
                          .add("x", point.x)
                          .add("fx", point.fx)
                          .add_json("interval", range_json(point.interval))
                          .add("proof", name_of(point.proof))
                          .add("point", name_of(point.point))
                          .add("level", point.is_stretch)
                          .on_one_line();
                    }));
    object.add_json("singular", list_json(result.singular, [](const SingularPoint& point) {
                      return JsonObject()
                          .add("x", point.x)
                          .add_json("interval", range_json(point.interval))
                          .add("kind", name_of(point.kind))
                          .on_one_line();
                    }));
    object.add_json("open", list_json(result.open, range_json));
    add_cost(result);
  }

  void operator()(const BoxProofResult& result) const {
    object.add("complete", result.complete);
    add_evidence(result);
    add_box_members(object, job, result);
    add_cost(result);
  }

  void operator()(const CheckResult& result) const {
    object.add_json("x", point_json(result.at.x)).add("fx", result.fx);
    add_kind(result);
    object.add_json("gradient", json_array(result.at.gradient))
        .add_json("hessian", matrix_json(result.at.hessian, result.at.x.size()))
        .add_json("eigenvalues", json_array(result.eigenvalues));
    add_constraints(result.constraints);
  }

  void operator()(const EvalOutcome& result) const {
    if (!result.points.empty())
      object.add_json("points", list_json(result.points, [this](const Inspection& point) {
                        return inspection_json(job, point);
                      }));
  }
};

}  // namespace

std::string point_json(std::span<const double> x) {
  return x.size() == 1 ? json_of(x[0]) : json_array(x);
}

std::string inspection_json(const Job& job, const Inspection& point) {
  const std::size_t n = point.x.size();
  const bool known = !point.gradient.empty();
  JsonObject object;
  object.add_json("x", point_json(point.x)).add("fx", point.fx);
  if (job.options().digits)
    object.add("fx_digits",
               point.precise_fx ? Cell(all_digits_of(job, *point.precise_fx)) : Cell());
  return object.add_json("df", known ? point_json(point.gradient) : "null")
      .add_json("d2f", !known   ? "null"
                       : n == 1 ? json_of(point.hessian[0])
                                : matrix_json(point.hessian, n))
      .on_one_line();
}

std::string convergence_json(const std::optional<Convergence>& convergence) {
  JsonObject object;
  return object.add("order", convergence ? Cell(convergence->order) : Cell())
      .add("constant", convergence ? Cell(convergence->constant) : Cell())
      .add("kind", convergence ? Cell(convergence->kind()) : Cell())
      .on_one_line();
}

JsonObject problem_json(const Job& job) {
  JsonObject object;
  object.add("command", name_of(job.problem().command))
      .add(job.problem().formula ? "formula" : "exec", job.subject())
      .add_json("variables",
                list_json(job.variables(), [](const std::string& name) { return json_of(name); }));
  if (!job.method_name().empty()) object.add("method", job.method_name());
  if (job.task() == Task::descent && !job.has_constraints()) {
    const Method* search = job.options().line.search;
    object.add("line_search", search != nullptr
                                  ? search->name
                                  : std::string_view(job.has_residuals() ? "none" : "auto"));
  }
  return object;
}

JsonObject result_json(const Job& job, const Outcome& outcome) {
  const Summary& summary = summary_of(outcome);
  JsonObject object;
  object.add("ok", summary.verdict.ok());
  if (job.is_a_search()) object.add("status", name_of(summary.verdict.status()));
  if (job.task() != Task::eval) object.add("message", summary.message(job.voice()));
  std::visit(MemberAdder{object, job}, outcome);
  return object;
}

}  // namespace nadir
