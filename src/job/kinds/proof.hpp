// What the proofs on an interval and on a box share.
#pragma once

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "job/job.hpp"
#include "job/placement.hpp"
#include "prove/box/proof.hpp"

namespace nadir {

/// Any claim about the job's formula or equations, over `--in`.
ProofResult prove_on_interval(const Job& job, Claim claim, const Budget& budget,
                              Observer* observer = nullptr);
/// It has the job's own budget unless `work` is given.
BoxTask box_task(const Job& job, const Placement& placement, Claim claim,
                 std::optional<double> work = {});
/// The optimum under the job's constraints, with SQP to propose points.
BoxProofResult prove_under_constraints(const Job& job, const BoxTask& task,
                                       Observer* observer = nullptr);

/// The boxes that a proof has left open, and how many it took.
void add_boxes(Listing& lines, const Names& variables, const BoxProofResult& result);
Value box_value(const Box& box);

template <class Result>
class ProofKind : public KindOf<Result> {
 public:
  ProofKind(Job& its_job, bool takes_bounds, std::size_t most_variables = limits::box_variables)
      : KindOf<Result>(
            its_job, {.seeks_a_point = true, .lists_points = true, .takes_bounds = takes_bounds}) {
    const std::size_t n = job.variables().size();
    if (n > most_variables)
      refuse("a proof has {} variables, and the limit is {}", n, most_variables);
    if (job.external() != nullptr)
      refuse("a proof needs a formula: a command can only be tried at points");
    if (lower_case(job.problem().method()) != "auto")
      refuse("a proof has its own method: leave out --method");
    if (job.options().derivatives == Derivatives::none)
      refuse("a proof needs derivatives, so --derivatives cannot be none");
    if (job.options().digits)
      refuse("--precision is for one solution: list them first, then give one as --from");
  }

  void refresh() override {
    job.require_enclosures("a proof");
    if (!can_be_enclosed(job.relations()))
      refuse("{} has a function that cannot be enclosed in intervals, and a proof needs that{}",
             job.is_system() ? "an equation" : "a constraint",
             job.problem().whole.empty() ? "" : "; -m model searches locally");
  }
  void check_options() const override {
    const std::int64_t boxes = job.options().budget.iterations.value_or(0);
    if (boxes > limits::boxes)
      refuse("--max-iter is {} boxes, and the limit is {}", boxes, limits::boxes);
  }
  [[nodiscard]] bool reads(Setting setting) const override { return setting == Setting::common; }

  [[nodiscard]] std::string_view method_name() const override { return "branch-and-bound"; }
  [[nodiscard]] Trace trace() const override { return Trace::progress; }
  [[nodiscard]] Columns trace_columns() const override {
    const int bounds = claim() == Claim::optimum ? 0 : Column::hidden;
    return {{"boxes", Look::count, 0, 7},  {"left", Look::count, 0, 7},
            {"found", Look::count, 0, 7},  {"open_width", Look::brief, 0, 12},
            {"low", Look::number, bounds}, {"high", Look::number, bounds}};
  }

 protected:
  using JobKind::job;

  [[nodiscard]] Claim claim() const {
    return job.problem().command == Command::stationary ? Claim::stationary_points
           : job.options().goal == Goal::root           ? Claim::all_roots
                                                        : Claim::optimum;
  }

  /// With nothing found, the summary's row stays, and holds the best point seen if there is one.
  /// The coverage that it gives still lacks the singular points and the open regions.
  static Coverage& record_points(const Result& result, Outcome& outcome,
                                 std::vector<ResultRow> found, Vector best) {
    if (found.empty())
      found.push_back(
          {std::move(best), outcome.fx, outcome.point, std::nullopt, outcome.rows[0].error_bound});
    outcome.rows = std::move(found);
    return outcome.coverage.emplace(Coverage{result.complete(), result.results.size()});
  }

  /// The `best` point is shown only if an optimum is sought.
  [[nodiscard]] Fields proof_fields(const Result& result, const Outcome& outcome, const Value& best,
                                    Fields lists) const {
    const Fields optimum = {{"x", best}, {"fx", result.fx}, {"bound", result.bound}};
    return verdict_fields(outcome) + NamedValue{"complete", result.complete()} +
           evidence_fields(outcome) + (claim() == Claim::optimum ? optimum : Fields()) +
           std::move(lists) + cost_fields(outcome);
  }

  /// The best point if none is proved, the status, and the bound.
  void add_finding(Listing& lines, const Result& result, const Outcome& outcome) const {
    if (result.results.empty() && !outcome.x().empty())
      lines.add_point(job.variables(), outcome.x(), result.fx, job.is_system() ? "residual" : "");
    add_verdict(lines, outcome);
    if (result.bound) lines.add("bound on f", lines.range(*result.bound));
  }
};

}  // namespace nadir
