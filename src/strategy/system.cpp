// What `auto` tries for a system of equations.
#include "solve/model/model.hpp"
#include "solve/system/reduction.hpp"
#include "strategy/attempts.hpp"

namespace nadir::systems {
namespace {

/// Each method may take this many steps from a start, and this many more for each unknown.
constexpr std::int64_t least_patience = 100, patience_per_unknown = 10;
constexpr int most_starts = 40;

/// A start costs about n^3.
int starts_for(std::size_t n) { return n <= 12 ? most_starts : n <= 100 ? 8 : 0; }

class SystemSearch : public Search<Verdict> {
 public:
  explicit SystemSearch(ResidualRun& run)
      : run_(run),
        start_(run.options.from),
        patience_(least_patience +
                  patience_per_unknown * std::min<std::int64_t>(std::ssize(start_), 20)) {}

  std::optional<Verdict> from_start() { return from(start_, "start", false); }

  std::optional<Verdict> from_other_start() {
    if (tries > starts_for(start_.size())) return std::nullopt;
    return from(run_.options.bounds.other_start(start_, tries), "restart", tries % 8 >= 4);
  }

  std::optional<Verdict> from_best_point() {
    if (std::isinf(run_.best.size()))
      return Verdict{Status::not_finite,
                     "some residual has no finite value at any start tried; give <--from>"};
    const Verdict verdict =
        run_.follow(marquardt_strides(false), Vector(run_.best.x), "restart", patience_);
    if (verdict.ok()) return verdict;
    return Verdict{Status::stalled,
                   run_.best.values.size() > start_.size()
                       ? "the equations do not agree, so this least-squares point is no answer; "
                         "<--ftol> sets a residual that will do"
                       : "no start led to a solution, and this point has only the least residuals "
                         "found; there may be none, or try another <--from>"};
  }

 private:
  /// Damped Newton steps, and then those of Levenberg and Marquardt.
  Verdict from(const Vector& x, std::string_view kind, bool balances) {
    const Verdict verdict = run_.follow(damped_newton_strides(), x, kind, patience_);
    if (verdict.ok() || verdict.status() == Status::not_finite) return verdict;
    return run_.follow(marquardt_strides(balances), x, "restart", patience_);
  }

  ResidualRun& run_;
  const Vector& start_;
  std::int64_t patience_;
};

constexpr auto attempts = std::to_array<Attempt<SystemSearch>>({
    {&SystemSearch::from_start, Role::main},
    {&SystemSearch::from_other_start, Role::fallback, most_starts},
    {&SystemSearch::from_best_point, Role::main},
});

}  // namespace

Verdict automatic(ResidualRun& run) {
  return run.options.derivatives == Derivatives::none ? model(run)
                                                      : run_attempts(SystemSearch(run), attempts);
}

}  // namespace nadir::systems
