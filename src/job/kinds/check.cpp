// The optimality conditions at a given point.
#include "base/refuse.hpp"
#include "job/kinds/inspection.hpp"

namespace nadir {
namespace {

class CheckKind final : public KindOf<CheckResult> {
 public:
  explicit CheckKind(Job& its_job) : KindOf(its_job, {}) {
    require_a_point("at", "check");
    if (job.options().derivatives == Derivatives::none)
      refuse("check needs derivatives, so --derivatives cannot be none");
  }

  void refresh() override { job.require_enclosures("check"); }

  CheckResult solve(Observer* /*observer*/, Labels /*labels*/) override {
    try {
      const Deadline::Stoppable stoppable;
      return job.has_constraints() ? check_under(job.relations(), job.function(), job.options())
                                   : check_point(job.function(), job.options());
    } catch (const Stop&) {
      refuse("stopped before the point was classified");
    }
  }

  [[nodiscard]] Trace trace() const override { return Trace::none; }
  [[nodiscard]] ResultColumns result_columns() const override {
    return with_multipliers(
        shared_columns("status ok point message", "point", value_and_derivatives(job.variables())),
        job.relations().size());
  }

 private:
  void record(const CheckResult& result, Outcome& outcome) const override {
    ResultRow& row = outcome.rows[0] = row_at(result.at, job.variables());
    row.point = result.point;
    row.answer = point_name(result.point);
    outcome.constraints = result.constraints;
  }

  [[nodiscard]] Fields fields(const CheckResult& result, const Outcome& outcome) const override {
    const Inspection& at = result.at;
    return Fields{{"ok", result.verdict.ok()},
                  {"message", outcome.message()},
                  {"x", point_value(at.x)},
                  {"fx", result.fx},
                  point_field(result),
                  {"gradient", at.gradient},
                  {"hessian", matrix_value(at.hessian, at.x.size())},
                  {"eigenvalues", result.eigenvalues}} +
           constraint_fields(result.constraints);
  }

  void describe(const CheckResult& result, const Outcome& /*outcome*/,
                Listing& lines) const override {
    const Inspection& at = result.at;
    const std::size_t n = at.x.size();
    lines.add_point(job.variables(), at.x, at.fx);
    lines.add(n == 1 ? "f'" : "gradient", lines.numbers(at.gradient));
    for (std::size_t i = 0; i < n && n <= 12; ++i) {
      lines.add(n == 1   ? "f''"
                : i == 0 ? "hessian"
                         : "",
                lines.numbers(std::span(at.hessian).subspan(i * n, n)));
    }
    if (n > 1) lines.add("eigenvalues", lines.numbers(result.eigenvalues));
    lines.add_constraints(result.constraints);
    lines.add("point", lines.bold(point_name(result.point)) + ": " + result.detail);
  }
};

}  // namespace

std::unique_ptr<JobKind> make_check(Job& job) { return std::make_unique<CheckKind>(job); }

}  // namespace nadir
