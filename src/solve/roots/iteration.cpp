#include "solve/roots/iteration.hpp"

#include "verify/scalar.hpp"

namespace nadir {
namespace {

/// Rounding leaves a double root uncertain by about this many square roots of the precision. Steps
/// that short have reached the noise once so many of them have failed to shrink.
constexpr double double_root_blur = 8;
constexpr int most_wandering_steps = 3;
constexpr double slowest_ratio = 0.999;
/// After a refusal, the steps must shrink by this factor before the next proposal.
constexpr double proposal_spacing = 64;

template <class N>
class Iterator {
 public:
  Iterator(RunOf<N>& run, const IterationOf<N>& iteration)
      : run_(run), iteration_(iteration), equation_(run), domain_(run.options.domain) {}

  Ending solve() {
    const N start = run_.start();
    visit(steps::start, start);
    for (std::size_t i = 1; i < iteration_.needs.points && abs(here().y) > equation_.small_enough();
         ++i) {
      const N nudge = run_.first_step(here().x) / 100;
      const N beside = contains(domain_, start + 2 * nudge) ? here().x + nudge : here().x - nudge;
      visit(steps::start,
            run_.options.from.size() > i ? run_.options.from[i] : confine(beside, domain_));
    }
    while (true) {
      if (std::optional<Ending> ending = advance()) return *ending;
    }
  }

 private:
  [[nodiscard]] PointOf<N> here() const { return trail_.back(); }
  [[nodiscard]] Ending fail(Failure status, const char* text) const {
    return {{status, text, {as_double(here().x)}}, as_double(here().x)};
  }

  void visit(Step step, N x) {
    trail_.push(equation_.at(x));
    // The step will need the derivatives, and asking now puts them in this row.
    const int order = iteration_.needs.derivatives + (equation_.is_for_root() ? 0 : 1);
    if (order > 0 && abs(here().y) > equation_.small_enough())
      order > 1 ? run_.f.curvature(x) : run_.f.slope(x);
    run_.record(step, x);
    farthest_ = max(farthest_, abs(x));
  }

  std::optional<Ending> advance() {
    if (!is_finite(here().y) || !is_finite(run_.f.value(here().x))) {
      if (growing_steps_ >= 2) return runaway();
      return fail(Status::not_finite,
                  "the step led to {0:g}, where f has no finite value or slope; try another "
                  "<--from>{or_auto}");
    }
    if (abs(here().y) <= equation_.small_enough()) return propose(true);
    if (std::optional<Ending> ending = try_zero()) return ending;
    const N proposed = iteration_.next(equation_, trail_);
    if (!is_finite(proposed)) return without_a_step();
    const N x = confine(proposed, domain_);
    if (x == here().x && x != proposed) return at_end();
    const N step = abs(x - here().x);
    const bool repeats = x != here().x && visited(x);
    if (std::optional<Ending> ending = consider_stopping(x, repeats)) return ending;
    if (repeats) {
      return fail(Status::cycle, "the iterates repeat in a cycle; try another <--from>{or_auto}");
    }
    growing_steps_ = step > last_step_ ? growing_steps_ + 1 : 0;
    if (growing_steps_ >= 20 && abs(here().y) >= abs(trail_.back(10).y)) return runaway();
    last_step_ = step;
    run_.check_iteration_budget(1000);
    visit(iteration_.step, x);
    return std::nullopt;
  }

  /// True if the method has been in the state that a step to `x` would give.
  [[nodiscard]] bool visited(N x) const {
    for (std::size_t age = 1; age + 1 < std::min<std::size_t>(trail_.size(), 64); ++age) {
      if (trail_.back(age).x == x &&
          (iteration_.needs.points == 1 || trail_.back(age + 1).x == here().x)) {
        return true;
      }
    }
    return false;
  }

  /// Iterates that converge on 0 never come within a relative tolerance of it.
  std::optional<Ending> try_zero() {
    if (tried_zero_ || abs(here().x) > epsilon<N>() * farthest_ || growing_steps_ > 0 ||
        here().x == 0 || !contains(domain_, 0)) {
      return std::nullopt;
    }
    tried_zero_ = true;
    if (equation_.at(0).y != 0) return std::nullopt;
    visit(steps::check, 0);
    return propose(true);
  }

  [[nodiscard]] Ending propose(bool is_final) const {
    return verify(run_,
                  {here().x, {}, equation_.blur_at(here().x), is_final, !equation_.is_for_root()});
  }

  /// Proposes the point if the step to `x` says that it is near enough, or can get no nearer.
  std::optional<Ending> consider_stopping(N x, bool repeats) {
    const N step = abs(x - here().x);
    const N rounding = 2 * least_step_at(x);
    wandering_steps_ += is_in_noise(step) && step >= last_step_ ? 1 : 0;
    if (step <= rounding / 2 ||
        (is_in_noise(step) && (repeats || wandering_steps_ >= most_wandering_steps)))
      return propose(true);
    // With a steady ratio, the distance to go is the sum of a geometric series.
    const N to_go = step / (1 - min(step / last_step_, N(slowest_ratio)));
    if (to_go > max(run_.options.tolerance.at(here().x), rounding) || step > next_proposal_)
      return std::nullopt;
    next_proposal_ = step / proposal_spacing;
    const Ending ending = propose(false);
    return ending.verdict.status() == Status::stalled ? std::nullopt : std::optional(ending);
  }

  [[nodiscard]] bool is_in_noise(N step) const {
    return step <= max(double_root_blur * sqrt(epsilon<N>()) * run_.scale_at(here().x),
                       equation_.blur_at(here().x));
  }

  [[nodiscard]] Ending without_a_step() const {
    if (growing_steps_ >= 2) return runaway();
    // Two values in the noise may be equal.
    if (last_step_ <= nearness::same_solution * run_.scale_at(here().x)) {
      if (const Ending ending = propose(true); ending.verdict.status() != Status::stalled)
        return ending;
    }
    return fail(
        Status::stalled,
        "the step from {0:g} is undefined, because the tangent, secant or parabola does not "
        "meet the axis; try another <--from>{or_auto}");
  }

  [[nodiscard]] Ending at_end() const {
    if (const Ending ending = propose(true); ending.verdict.ok()) return ending;
    return fail(Status::diverged, "the steps lead out of <--in> at {0:g}; widen it{or_auto}");
  }

  [[nodiscard]] Ending runaway() const {
    return fail(Status::diverged,
                "the steps keep growing, and have reached {0:.4g}; start nearer{or_auto}");
  }

  RunOf<N>& run_;
  const IterationOf<N>& iteration_;
  EquationOf<N> equation_;
  RangeOf<N> domain_;
  TrailOf<N> trail_;
  N last_step_ = infinity, next_proposal_ = infinity, farthest_ = 0;
  int growing_steps_ = 0, wandering_steps_ = 0;
  bool tried_zero_ = false;
};

}  // namespace

template <class N>
Ending iterate_and_propose(RunOf<N>& run, const IterationOf<N>& iteration) {
  return Iterator<N>(run, iteration).solve();
}

template Ending iterate_and_propose(Run&, const IterationOf<double>&);
template Ending iterate_and_propose(PreciseRun&, const IterationOf<Big>&);

}  // namespace nadir
