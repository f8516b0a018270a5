// What `auto` tries for a root in one variable.
#include "solve/refine.hpp"
#include "solve/roots/adaptive.hpp"
#include "solve/roots/bracket_search.hpp"
#include "strategy/attempts.hpp"
#include "strategy/by_intervals.hpp"
#include "verify/scalar.hpp"

namespace nadir::roots {
namespace {

Ending bracket_and_narrow(Run& run) {
  const Range domain = run.options.domain;
  if (is_bounded(domain) && run.options.from.empty()) {
    const Equation equation(run);
    const Point a = equation.at(domain.lo);
    const Point b = a.y == 0 ? a : equation.at(domain.hi);
    if (opposite_signs(a.y, b.y)) {
      Bracket bracket(equation, a, b);
      narrow_adaptively(bracket);
      const Ending ending = bracket.propose();
      // A pole in the middle may have a root on each side.
      if (ending.verdict.status() == Status::pole && !run.options.proof_follows)
        return search_beside(bracket, ending, narrow_adaptively);
      if (ending.verdict.status() != Status::not_finite) return ending;
    }
  }
  return search_for_root(run, narrow_adaptively);
}

class RootSearch : public Search<Ending> {
 public:
  explicit RootSearch(Run& run) : run_(run) {}

  std::optional<Ending> in_doubles() { return bracket_and_narrow(run_); }

  std::optional<Ending> in_high_precision() {
    if (!has_doubtful_values(run_)) return std::nullopt;
    run_.go_precise();
    return bracket_and_narrow(run_);
  }

  std::optional<Ending> by_intervals_near_start() { return root_near_start(run_); }
  std::optional<Ending> by_intervals_anywhere() { return root_anywhere(run_, failed()); }

 private:
  Run& run_;
};

constexpr auto attempts = std::to_array<Attempt<RootSearch>>({
    {&RootSearch::in_doubles, Role::main},
    {&RootSearch::in_high_precision, Role::main},
    {&RootSearch::by_intervals_near_start, Role::fallback},
    {&RootSearch::by_intervals_anywhere, Role::main},
});

Ending find_root(Run& run) { return run_attempts(RootSearch(run), attempts); }

}  // namespace

extern constexpr ScalarSolver automatic{find_root, refine_digits};

}  // namespace nadir::roots
