// What `auto` tries for a minimum under constraints.
#include "solve/constrained/constrained.hpp"

#include "solve/model/model.hpp"
#include "strategy/attempts.hpp"
#include "strategy/heights.hpp"

namespace nadir::programmes {
namespace {

/// In more variables than this, a second attempt takes too long.
constexpr std::size_t most_for_restarts = 50;

class ConstrainedSearch : public Search<Verdict> {
 public:
  explicit ConstrainedSearch(ConstrainedRun& run) : run_(run), start_(run.options.from) {}

  std::optional<Verdict> from_start() { return follow_sqp(run_, start_, "start"); }

  std::optional<Verdict> by_penalty() {
    if (start_.size() > most_for_restarts || failed().status() != Status::stalled)
      return std::nullopt;
    return follow_penalty(run_);
  }

  std::optional<Verdict> from_other_start() {
    if (start_.size() > most_for_restarts) return std::nullopt;
    return follow_sqp(run_, run_.options.bounds.other_start(start_, tries), "restart");
  }

  bool withdraw_if_worse_than_start(const Verdict& /*answer*/) {
    const bool is_worse =
        beats_answer(run_.meter, {start_, run_.meter.sign() * run_.trail.first_value},
                     {run_.here.x, run_.here.f}, run_.options.tolerance);
    if (is_worse) run_.answer.reset();
    return is_worse;
  }

  void return_to_best_point() { run_.here = run_.best; }

 private:
  ConstrainedRun& run_;
  const Vector& start_;
};

constexpr auto attempts = std::to_array<Attempt<ConstrainedSearch>>({
    {&ConstrainedSearch::from_start, Role::main},
    {&ConstrainedSearch::by_penalty, Role::fallback},
    {&ConstrainedSearch::from_other_start, Role::fallback, 10},
});

}  // namespace

Verdict automatic(ConstrainedRun& run) {
  return run.meter.has_exact_derivatives() ? run_attempts(ConstrainedSearch(run), attempts)
                                           : model(run);
}

}  // namespace nadir::programmes
