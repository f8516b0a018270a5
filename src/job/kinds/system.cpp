// A solution of several equations.
#include "base/refuse.hpp"
#include "job/kinds/path.hpp"
#include "solve/system/reduction.hpp"

namespace nadir {
namespace {

class SystemKind final : public ResidualKind {
 public:
  explicit SystemKind(Job& its_job) : ResidualKind(its_job, Family::system, "newton") {}

  void check_options() const override {
    if (job.options().derivatives == Derivatives::none && job.method()->derivatives > 0 &&
        !job.method()->is_auto())
      refuse("{} needs the Jacobian: use --derivatives central, or -m model", job.method()->name);
    if (job.method()->trait == Trait::fixed_point &&
        lone_variables(job.relations(), job.variables().size()).empty())
      refuse(
          "fixed-point needs each variable alone on the left of one equation, as in \"x = cos(y)\" "
          "\"y = sin(x)\"");
    ResidualKind::check_options();
  }

  DescentResult solve(Observer* observer, Labels /*labels*/) override {
    return solve_system(job.relations(), *job.method(), job.options(), observer);
  }

  [[nodiscard]] Columns trace_columns() const override {
    return residual_trace_columns({.name = "fx", .look = Look::brief, .title = "residual"});
  }

  [[nodiscard]] ComparedColumns compared_columns() const override {
    ComparedColumns columns = PathKind::compared_columns();
    columns.answer.back().rank = Column::hidden;
    return columns;
  }

 private:
  [[nodiscard]] Fields fields(const DescentResult& result, const Outcome& outcome) const override {
    return search_fields(outcome,
                         {{"x", result.x}, {"fx", result.residuals}, {"residual", result.fx}});
  }

  void describe(const DescentResult& result, const Outcome& outcome,
                Listing& lines) const override {
    lines.add_point(job.variables(), result.x, result.fx, "residual");
    add_ending(lines, outcome);
  }
};

}  // namespace

std::unique_ptr<JobKind> make_system(Job& job) { return std::make_unique<SystemKind>(job); }

}  // namespace nadir
