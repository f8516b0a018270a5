// The global optimum under constraints, or in whole numbers.
#include "job/kinds/proof.hpp"
#include "solve/constrained/constrained.hpp"

namespace nadir {
namespace {

class ProgrammeProofKind final : public ProofKind<BoxProofResult> {
 public:
  explicit ProgrammeProofKind(Job& its_job)
      : ProofKind(its_job, true, limits::programme_variables),
        placement_(job.problem(), job.variables(), job.parameters()) {
    if (!job.options().from.empty()) require_a_point("from", "a search");
  }

  void refresh() override {
    ProofKind::refresh();
    placement_.apply(job.options());
  }

  BoxProofResult solve(Observer* observer, Labels /*labels*/) override {
    return prove_under_constraints(job, box_task(job, placement_, Claim::optimum), observer);
  }

  [[nodiscard]] Figure figure() const override {
    if (job.variables().size() != 2) refuse("--plot draws this proof in two variables only");
    return Figure::points_on_map;
  }
  [[nodiscard]] ResultColumns result_columns() const override {
    return shared_columns(
        "fx status ok point proof method iterations f_evals df_evals d2f_evals message error_bound "
        "checks");
  }

 private:
  /// Whole numbers have no multipliers.
  [[nodiscard]] std::vector<ConstraintState> constraints_at(const Vector& x) const {
    if (x.empty()) return {};
    const Programme programme(*job.formula(), job.relations(), job.options());
    Vector scales;
    for (std::size_t i = 0; i < x.size(); ++i) scales.push_back(programme.bounds.scale_at(i, x[i]));
    KktPoint point = estimate_multipliers(programme, x, scales, near_constraint);
    if (!job.options().whole.empty()) point.imbalance = infinity;
    return constraint_states(programme, point);
  }

  void record(const BoxProofResult& result, Outcome& outcome) const override {
    std::vector<ResultRow> found;
    for (const BoxPoint& one : result.results)
      found.push_back({one.x, one.fx[0], one.point, one.proof(), outcome.rows[0].error_bound});
    record_points(result, outcome, std::move(found), result.x);
    outcome.constraints = constraints_at(result.x);
  }

  [[nodiscard]] Fields fields(const BoxProofResult& result, const Outcome& outcome) const override {
    const auto entry = [](const BoxPoint& point) {
      return Fields{{"x", point_value(point.x)},
                    {"fx", point.fx[0]},
                    {"interval", box_value(point.box)},
                    {"proof", name_of(point.proof())},
                    {"point", name_of(point.point)}};
    };
    return proof_fields(
        result, outcome, result.x.empty() ? Value(Cell()) : point_value(result.x),
        constraint_fields(outcome.constraints) + Fields{{"results", list_of(result.results, entry)},
                                                        {"singular", list_of(Names())},
                                                        {"open", list_of(result.open, box_value)}});
  }

  void describe(const BoxProofResult& result, const Outcome& outcome,
                Listing& lines) const override {
    if (!result.x.empty()) lines.add_point(job.variables(), result.x, result.fx);
    lines.add_constraints(outcome.constraints);
    add_verdict(lines, outcome);
    if (result.bound) lines.add("bound on f", lines.range(*result.bound));
    add_boxes(lines, job.variables(), result);
  }

  Placement placement_;
};

}  // namespace

std::unique_ptr<JobKind> make_programme_proof(Job& job) {
  return std::make_unique<ProgrammeProofKind>(job);
}

BoxProofResult prove_under_constraints(const Job& job, const BoxTask& task, Observer* observer) {
  // From a good start SQP needs fewer steps than this, and a bad one is soon replaced.
  constexpr std::int64_t most_steps = 40;
  const SolveOptions& asked = job.options();
  const auto descend = [&](const Vector& from, const Bounds& within) {
    SolveOptions options;
    options.goal = asked.goal;
    options.from = from;
    options.bounds = within;
    options.budget.iterations = most_steps;
    const DescentResult found =
        solve_constrained(*job.formula(), job.relations(),
                          require_method(Family::constrained, "sqp"), options, nullptr);
    return LocalSearch::Ending{found.x, found.verdict, found.evaluations};
  };
  return prove_programme(task, {asked.from, asked.bounds, descend}, observer);
}

}  // namespace nadir
