#include "solve/model/model.hpp"

#include "verify/judge.hpp"

namespace nadir {
namespace {

/// Whole numbers are searched with the others until the region is finer than they are. Then each
/// neighbouring choice of them gets a search of its own in the rest, until none is better.
class WholeSearch {
 public:
  WholeSearch(Experiment& experiment, const OnBest& on_best)
      : experiment_(experiment),
        options_(experiment.options),
        ranking_(experiment),
        on_best_(on_best) {
    for (std::size_t i = 0; i < options_.from.size(); ++i) {
      if (width(options_.bounds.of(i)) == 0) continue;
      free_.push_back(i);
      (std::ranges::count(options_.whole, i) > 0 ? whole_ : real_).push_back(i);
    }
  }

  RegionEnding search(const Vector& start) {
    RegionEnding ending = search_in(free_, start, infinity);
    if (whole_.empty() || best_ == nullptr || ending.verdict.status() != Status::stalled)
      return restored(ending);
    for (Vector chosen; picked(best_->x, whole_) != chosen;) {
      chosen = picked(best_->x, whole_);
      ending = search_in(real_, best_->x, infinity);
      for (const Vector& neighbour : neighbours_of(best_->x)) {
        if (picked(best_->x, whole_) == chosen)
          search_in(real_, neighbour, ranking_.merit(best_->values));
      }
    }
    if (real_.empty()) ending.verdict = judge({Answer::best_of_whole_numbers});
    return restored(ending);
  }

 private:
  RegionEnding search_in(const std::vector<std::size_t>& places, const Vector& start,
                         double to_beat) {
    const Chart everywhere(options_, free_, start);
    const auto tell = [&](const Observation& /*own*/, std::string_view kind) {
      const Observation* best = ranking_.best(everywhere);
      if (std::exchange(best_, best) != best) on_best_(*best, kind);
    };
    return RegionSearch(experiment_, Chart(options_, places, start), ranking_, tell)
        .search(start, to_beat);
  }

  /// One up or down in each whole number. With few of them, or nothing else to search, also in two
  /// at once, as a limit on their sum needs.
  [[nodiscard]] std::vector<Vector> neighbours_of(const Vector& x) const {
    const bool takes_pairs = whole_.size() <= (real_.empty() ? 8 : 3);
    std::vector<Vector> all;
    for (std::size_t i = 0; i < 2 * whole_.size(); ++i) {
      for (std::size_t j = takes_pairs ? 0 : i; j <= i; ++j) {
        if (j != i && j / 2 == i / 2) continue;
        Vector y = x;
        for (const std::size_t k : {i, j})
          y[whole_[k / 2]] = x[whole_[k / 2]] + (k % 2 == 0 ? 1 : -1);
        if (!options_.bounds.exclude(y)) all.insert(i == j ? all.begin() : all.end(), y);
      }
    }
    return all;
  }

  [[nodiscard]] bool is_feasible(const Observation& run) const {
    for (std::size_t i = 0; i < experiment_.relations.size() && !experiment_.is_system(); ++i) {
      if (experiment_.relations[i].excess(run.values[1 + i]) != 0) return false;
    }
    return true;
  }

  /// An answer may break its inequalities by its own error. One more run, as far inside as it is
  /// outside, usually meets them.
  RegionEnding restored(RegionEnding ending) {
    if (best_ == nullptr || is_feasible(*best_)) return ending;
    if (!ending.verdict.ok() || real_.empty()) {
      const auto& history = experiment_.history();
      const Observation* feasible = nullptr;
      for (const Observation& run : history) {
        if (!run.has_failed && is_feasible(run) &&
            (feasible == nullptr || run.values[0] < feasible->values[0]))
          feasible = &run;
      }
      if (feasible != nullptr) on_best_(*feasible, "restore");
      const bool has_equations = std::ranges::any_of(experiment_.relations, &Relation::is_equality);
      if (feasible == nullptr && !has_equations)
        return {{Status::infeasible, "no run met all the constraints"}};
      return ending.verdict.ok() ? RegionEnding{judge({Refusal::unbalanced})} : ending;
    }
    std::vector<Vector> normals;
    Vector changes;
    for (const Hold& hold : ending.holds) {
      const Relation* relation = hold.relation ? &experiment_.relations[*hold.relation] : nullptr;
      normals.push_back(hold.normal);
      changes.push_back(relation == nullptr
                            ? 0
                            : -(relation->is_equality ? 1 : 2) *
                                  relation->excess(best_->values[1 + *hold.relation]));
    }
    if (normals.empty() || std::ranges::any_of(experiment_.relations, &Relation::is_equality) ||
        !experiment_.meter.can_afford_a_value())
      return ending;
    const Chart chart(options_, real_, best_->x);
    const Observation& inside = experiment_.at(
        chart.point(best_->x, LeastSquares(Matrix::of_rows(normals, chart.size())).solve(changes)));
    if (!inside.has_failed && is_feasible(inside)) on_best_(inside, "restore");
    return ending;
  }

  Experiment& experiment_;
  const SolveOptions& options_;
  Ranking ranking_;
  const OnBest& on_best_;
  std::vector<std::size_t> free_, whole_, real_;
  const Observation* best_ = nullptr;
};

}  // namespace

RegionEnding search_by_models(Experiment& experiment, const Vector& start, const OnBest& on_best) {
  return WholeSearch(experiment, on_best).search(start);
}

}  // namespace nadir
