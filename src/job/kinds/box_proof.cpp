// Every solution, every stationary point or the global optimum, in several variables.
#include "job/kinds/proof.hpp"

namespace nadir {
namespace {

class BoxProofKind final : public ProofKind<BoxProofResult> {
 public:
  explicit BoxProofKind(Job& its_job)
      : ProofKind(its_job, true), placement_(job.problem(), job.variables(), job.parameters()) {}

  void refresh() override {
    ProofKind::refresh();
    placement_.apply(job.options());
    for (std::size_t i = 0; i < job.variables().size(); ++i) {
      if (!is_bounded(job.options().bounds.of(i)))
        refuse(
            "a proof in several variables needs a box: give {0} finite ends, as in --in {0}=-5,5",
            job.variables()[i]);
    }
    if (!job.problem().whole.empty()) refuse("--integer is for a minimum or a maximum");
  }

  BoxProofResult solve(Observer* observer, Labels /*labels*/) override {
    return prove_over_box(box_task(job, placement_, claim()), observer);
  }

  [[nodiscard]] Figure figure() const override {
    if (job.variables().size() != 2) refuse("--plot draws a proof in one or two variables");
    return Figure::points_on_map;
  }
  [[nodiscard]] ResultColumns result_columns() const override {
    return shared_columns(
        "fx status ok point proof method iterations f_evals df_evals d2f_evals message error_bound "
        "checks",
        "proof");
  }

 private:
  void record(const BoxProofResult& result, Outcome& outcome) const override {
    std::vector<ResultRow> found;
    for (const BoxPoint& one : result.results)
      found.push_back({one.x, job.is_system() ? length(one.fx) : one.fx[0], one.point, one.proof(),
                       distance_to(one.box, one.x)});
    Coverage& coverage = record_points(result, outcome, std::move(found), result.x);
    for (const BoxSingularity& point : result.singular) coverage.singular.push_back(point.x);
    for (const Box& box : result.open) {
      std::vector<Range>& sides = coverage.open.emplace_back();
      for (const FastInterval side : box) sides.push_back(side.outward());
    }
  }

  [[nodiscard]] Fields fields(const BoxProofResult& result, const Outcome& outcome) const override {
    const auto proved = [this](const BoxPoint& point) {
      Fields all = {{"x", point.x},
                    {"fx", job.is_system() ? Value(point.fx) : point.fx[0]},
                    {"interval", box_value(point.box)},
                    {"proof", name_of(point.proof())}};
      if (!job.is_system()) all.push_back({"point", name_of(point.point)});
      return all;
    };
    const auto singular = [](const BoxSingularity& point) {
      return Fields{
          {"x", point.x}, {"interval", box_value(point.box)}, {"kind", name_of(point.kind)}};
    };
    return proof_fields(result, outcome, result.x.empty() ? Value(Cell()) : result.x,
                        {{"results", list_of(result.results, proved)},
                         {"singular", list_of(result.singular, singular)},
                         {"open", list_of(result.open, box_value)}});
  }

  void add_table(Listing& lines, const BoxProofResult& result) const {
    const std::size_t n = job.variables().size();
    const int digits = n <= 2 ? 15 : n <= 4 ? 10 : 6;  // so that six variables fit the page
    const int value_rank = job.is_system() ? Column::hidden : 0;
    for (const std::string& name : job.variables()) lines.columns.push_back({name});
    lines.columns.insert(lines.columns.end(),
                         {Column{.name = "f", .rank = value_rank},
                          {"enclosure", Look::brief, 2},
                          {"proof", Look::text, 1},
                          {"point", Look::text, claim() == Claim::optimum ? 3 : value_rank}});
    for (const BoxPoint& point : result.results) {
      Row& row = lines.rows.emplace_back();
      for (const double x : point.x) row.emplace_back(lines.number(x, digits));
      row.insert(row.end(), {lines.number(point.fx[0], digits), distance_to(point.box, point.x),
                             name_of(point.proof()), name_of(point.point)});
    }
  }

  void describe(const BoxProofResult& result, const Outcome& outcome,
                Listing& lines) const override {
    add_table(lines, result);
    add_finding(lines, result, outcome);
    for (const BoxSingularity& point : result.singular)
      lines.add(&point == result.singular.data() ? "singular" : "",
                fmt::format("{} ({})", lines.numbers(point.x), name_of(point.kind)));
    add_boxes(lines, job.variables(), result);
  }

  Placement placement_;
};

}  // namespace

Value box_value(const Box& box) {
  return list_of(box, [](FastInterval side) { return Range{side.lo() + 0.0, side.hi() + 0.0}; });
}

void add_boxes(Listing& lines, const Names& variables, const BoxProofResult& result) {
  for (const Box& box : result.open) {
    Names sides;
    for (const std::string& name : variables)
      sides.push_back(fmt::format("{} in [{:.6g}, {:.6g}]", name, box[sides.size()].lo(),
                                  box[sides.size()].hi()));
    lines.add(&box == result.open.data() ? "left open" : "", joined(sides));
  }
  lines.add("boxes", std::to_string(result.iterations));
}

std::unique_ptr<JobKind> make_box_proof(Job& job) { return std::make_unique<BoxProofKind>(job); }

BoxTask box_task(const Job& job, const Placement& placement, Claim claim,
                 std::optional<double> work) {
  const SolveOptions& options = job.options();
  auto [lower, upper] = placement.enclose_ends(options);
  return {.claim = claim,
          .goal = options.goal,
          .f = job.formula(),
          .relations = job.relations(),
          .lower = std::move(lower),
          .upper = std::move(upper),
          .budget = work ? Budget() : options.budget,
          .whole = options.whole,
          .work = work.value_or(default_work)};
}

}  // namespace nadir
