// A minimum or a maximum in several variables, within bounds at most.
#include "solve/descent/descent.hpp"

#include "job/advice.hpp"
#include "job/kinds/path.hpp"

namespace nadir {
namespace {

class DescentKind final : public PathKind {
 public:
  explicit DescentKind(Job& its_job) : PathKind(its_job, Family::descent) {}

  void check_options() const override {
    if (job.method()->trait == Trait::own_steps) refuse_idle_line_search("");
    PathKind::check_options();
  }

  DescentResult solve(Observer* observer, Labels /*labels*/) override {
    return descend(job.function(), *job.method(), job.options(), observer);
  }

  std::optional<std::string> hint(const Outcome& outcome) override {
    return better_point_in_box(job, placement, outcome);
  }

  [[nodiscard]] Fields settings() const override {
    return line_search_field(job.method()->trait == Trait::own_steps ? "none" : "auto");
  }
  [[nodiscard]] Columns trace_columns() const override {
    Columns columns =
        path_trace_columns({.name = "fx", .title = "f"}, {"gradient_norm", Look::brief});
    for (const char* prefix : {"df_", "direction_"}) {
      for (const std::string& variable : job.variables())
        columns.push_back(
            {variable_column(prefix + variable, columns), Look::number, Column::hidden});
    }
    return columns;
  }
};

}  // namespace

std::unique_ptr<JobKind> make_descent(Job& job) { return std::make_unique<DescentKind>(job); }

}  // namespace nadir
