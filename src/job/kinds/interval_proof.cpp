// Every root, every stationary point or the global optimum, in one variable.
#include "job/kinds/proof.hpp"
#include "job/trace_rows.hpp"

namespace nadir {
namespace {

class IntervalProofKind final : public ProofKind<ProofResult> {
 public:
  explicit IntervalProofKind(Job& its_job) : ProofKind(its_job, false) {}

  ProofResult solve(Observer* observer, Labels /*labels*/) override {
    return prove_on_interval(job, claim(), job.options().budget, observer);
  }

  [[nodiscard]] Figure figure() const override { return Figure::points_on_curve; }
  [[nodiscard]] ResultColumns result_columns() const override {
    return shared_columns(
        "fx status ok point proof lower upper method iterations f_evals df_evals d2f_evals message "
        "error_bound checks",
        "proof");
  }

 private:
  void record(const ProofResult& result, Outcome& outcome) const override {
    std::vector<ResultRow> found;
    for (const ProvedPoint& one : result.results)
      found.push_back({{one.x}, one.fx, one.point, one.proof(), one.error_bound(), one.interval});
    Coverage& coverage = record_points(result, outcome, std::move(found),
                                       std::isnan(result.x) ? Vector() : Vector{result.x});
    for (const SingularPoint& point : result.singular) coverage.singular.push_back({point.x});
    for (const Range region : result.open) coverage.open.push_back({region});
  }

  [[nodiscard]] Fields fields(const ProofResult& result, const Outcome& outcome) const override {
    const auto proved = [](const ProvedPoint& point) {
      return Fields{{"x", point.x},
                    {"fx", point.fx},
                    {"interval", point.interval},
                    {"proof", name_of(point.proof())},
                    {"point", name_of(point.point)},
                    {"level", point.is_stretch}};
    };
    const auto singular = [](const SingularPoint& point) {
      return Fields{{"x", point.x}, {"interval", point.interval}, {"kind", name_of(point.kind)}};
    };
    return proof_fields(result, outcome, result.x,
                        {{"results", list_of(result.results, proved)},
                         {"singular", list_of(result.singular, singular)},
                         {"open", list_of(result.open)}});
  }

  void describe(const ProofResult& result, const Outcome& outcome, Listing& lines) const override {
    add_finding(lines, result, outcome);
    lines.columns = {{job.variables()[0]},
                     {"fx"},
                     {"enclosure", Look::brief},
                     {"proof", Look::text},
                     {"point", Look::text}};
    for (const ProvedPoint& point : result.results) {
      const bool sloped = point.point == PointKind::not_stationary;
      lines.rows.push_back({lines.number(point.x), lines.number(point.fx), width(point.interval),
                            name_of(point.proof()),
                            point.is_stretch ? "level"
                            : sloped         ? "crossing"
                                             : name_of(point.point)});
      if (point.is_stretch) lines.add("level over", lines.range(point.interval));
    }
    Names items;
    for (const SingularPoint& point : result.singular)
      items.push_back(fmt::format("{} ({})", lines.number(point.x, 10), name_of(point.kind)));
    if (!items.empty()) lines.add("singular", joined(items));
    items.clear();
    for (const Range region : result.open)
      items.push_back(fmt::format("[{:.6g}, {:.6g}]", region.lo, region.hi));
    if (!items.empty()) lines.add("left open", joined(items));
    lines.add("boxes", std::to_string(result.iterations));
  }
};

}  // namespace

std::unique_ptr<JobKind> make_interval_proof(Job& job) {
  return std::make_unique<IntervalProofKind>(job);
}

ProofResult prove_on_interval(const Job& job, Claim claim, const Budget& budget,
                              Observer* observer) {
  const auto [from, to] = enclose_ends(job.problem(), job.options().domain, job.parameters());
  return prove(*job.formula()->enclosers(), {claim, job.options().goal, from, to, budget},
               observer);
}

Row cells_of(const ProofRow& row) {
  return {row.boxes_done,
          row.boxes_left,
          row.found,
          row.open_width,
          row.bound ? Cell(row.bound->lo) : Cell(),
          row.bound ? Cell(row.bound->hi) : Cell()};
}

}  // namespace nadir
