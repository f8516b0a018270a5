#include "solve/roots/iteration.hpp"

#include "solve/minima/stationary.hpp"
#include "solve/roots/judge.hpp"

namespace nadir {
namespace {

class Iterator {
 public:
  Iterator(Run& run, const Iteration& iteration)
      : run_(run), iteration_(iteration), equation_(run), domain_(run.options.domain) {}

  Ending solve() {
    const double start = run_.start();
    visit(steps::start, start);
    if (iteration_.needs_two_points && std::abs(here().y) > equation_.small_enough()) {
      const double nudge = run_.first_step(start) / 100;
      const double beside = contains(domain_, start + nudge) ? start + nudge : start - nudge;
      visit(steps::start,
            run_.options.from.size() > 1 ? run_.options.from[1] : confine(beside, domain_));
    }
    while (true) {
      if (std::optional<Ending> ending = advance()) return *ending;
    }
  }

 private:
  [[nodiscard]] Point here() const { return trail_.back(); }
  [[nodiscard]] Ending fail(Status status, const char* text) const {
    return {{status, text, {here().x, here().y}}, here().x};
  }

  void visit(Step step, double x) {
    trail_.push(equation_.at(x));
    // The step will need the slope, and asking now puts it in this row.
    if (!iteration_.needs_two_points && std::abs(here().y) > equation_.small_enough())
      run_.f.slope(x);
    run_.record(step, x);
    farthest_ = std::max(farthest_, std::abs(x));
  }

  std::optional<Ending> advance() {
    if (!std::isfinite(here().y) || !std::isfinite(run_.f.value(here().x))) {
      if (growing_steps_ >= 2) return runaway();
      return fail(Status::not_finite,
                  "the step led to {0:g}, where f has no finite value or slope; try another "
                  "--from, or -m auto");
    }
    if (std::abs(here().y) <= equation_.small_enough()) return judge_small(here());
    if (std::optional<Ending> ending = try_zero()) return ending;

    const double proposed = iteration_.next(equation_, trail_);
    if (!std::isfinite(proposed)) return without_a_step();
    const double x = confine(proposed, domain_);
    if (x == here().x && x != proposed) return at_end();
    const double step = std::abs(x - here().x);
    const bool repeats = x != here().x && visited(x);
    if (std::optional<Ending> ending = judge_step(x, repeats)) return ending;
    if (repeats) {
      return fail(Status::cycle, "the iterates repeat in a cycle; try another --from, or -m auto");
    }
    growing_steps_ = step > last_step_ ? growing_steps_ + 1 : 0;
    if (growing_steps_ >= 20 && std::abs(here().y) >= std::abs(trail_.back(10).y)) return runaway();
    last_step_ = step;
    run_.check_iteration_budget(1000);
    visit(iteration_.step, x);
    return std::nullopt;
  }

  /// True if the method has been in the state that a step to `x` would give.
  [[nodiscard]] bool visited(double x) const {
    for (std::size_t age = 1; age + 1 < std::min<std::size_t>(trail_.size(), 64); ++age) {
      if (trail_.back(age).x == x &&
          (!iteration_.needs_two_points || trail_.back(age + 1).x == here().x)) {
        return true;
      }
    }
    return false;
  }

  /// Iterates that converge on 0 never come within a relative tolerance of it.
  std::optional<Ending> try_zero() {
    if (tried_zero_ || std::abs(here().x) > eps * farthest_ || growing_steps_ > 0 ||
        here().x == 0 || !contains(domain_, 0)) {
      return std::nullopt;
    }
    tried_zero_ = true;
    if (equation_.at(0).y != 0) return std::nullopt;
    visit(steps::check, 0);
    return judge_small(here());
  }

  std::optional<Ending> judge_step(double x, bool repeats) {
    const double step = std::abs(x - here().x);
    const double ratio = std::min(step / last_step_, 0.999);
    const double rounding = 2 * least_step_at(x);
    const bool exact = run_.meter.has_exact_derivatives() || equation_.is_for_root();
    const bool in_noise = step <= (exact ? 1e-7 : 1e-5) * run_.scale_at(x);
    wandering_steps_ += in_noise && step >= last_step_ ? 1 : 0;
    const bool stuck = step <= rounding / 2 || (in_noise && (repeats || wandering_steps_ >= 3));
    const double tolerance = std::max(run_.options.tolerance.at(here().x), rounding);
    // With a steady ratio, the distance to go is the sum of a geometric series.
    if (!stuck && (step / (1 - ratio) > tolerance || step > next_check_)) return std::nullopt;
    next_check_ = step / 64;
    const int side = x == here().x ? 1 : sign_of(x - here().x);
    if (std::optional<Ending> ending = confirm(side, tolerance, stuck)) return ending;
    return stuck ? std::optional(stalled()) : std::nullopt;
  }

  /// Looks for a change of sign within `reach`; if the method can get no closer, farther out too.
  std::optional<Ending> confirm(int side, double reach, bool stuck) {
    const double farthest = stuck ? std::max(reach, 1e-5 * run_.scale_at(here().x)) : reach;
    for (const Point& known : trail_) {
      if (std::abs(known.x - here().x) <= reach && opposite_signs(known.y, here().y)) {
        return judge_flip(known);
      }
    }
    for (; reach <= farthest; reach = std::max(32 * reach, eps * run_.scale_at(here().x))) {
      bool rises_on_both_sides = true;
      for (const int way : {side, -side}) {
        const Point beside = equation_.at(confine(here().x + way * reach, domain_));
        if (beside.y == 0) return judge_small(beside);
        if (opposite_signs(beside.y, here().y)) return judge_flip(beside);
        rises_on_both_sides = rises_on_both_sides && std::abs(beside.y) > 4 * std::abs(here().y);
        if (!stuck) break;
      }
      if (rises_on_both_sides) break;
    }
    return std::nullopt;
  }

  Ending judge_flip(Point other) {
    Bracket bracket(equation_, here(), other);
    for (std::size_t age = 1; age < std::min<std::size_t>(trail_.size(), 64); ++age) {
      bracket.trail.push(trail_.back(age));
    }
    // A method that has got stuck short of the tolerance is taken the rest of the way by halving.
    const bool sharp = equation_.is_for_root() || run_.meter.has_exact_derivatives();
    while (sharp && !bracket.is_done() &&
           width(bracket.range()) > bracket.tolerance_at(here().x) + 4 * spacing_at(here().x)) {
      bracket.probe(split_point(bracket.range()));
      bracket.record(steps::check);
    }
    return equation_.is_for_root() ? judge_crossing(bracket) : judge_slope_crossing(bracket);
  }

  Ending judge_small(Point point) {
    return equation_.is_for_root() ? judge_small_value(run_, point)
                                   : judge_small_slope(run_, point, trail_);
  }

  Ending stalled() {
    if (touches_zero(equation_, here())) {
      return equation_.is_for_root() ? Ending{touching_verdict, here().x}
                                     : judge_small_slope(run_, {here().x, 0}, trail_);
    }
    return fail(Status::stalled,
                equation_.is_for_root()
                    ? "the steps have shrunk to nothing, but f is still {1:.4g}; try another "
                      "--from, or -m auto"
                    : "the steps have shrunk to nothing, but f' has not reached 0; try another "
                      "--from, or -m auto");
  }

  Ending without_a_step() {
    if (growing_steps_ >= 2) return runaway();
    if (last_step_ <= 1e-5 * run_.scale_at(here().x)) {  // two values in the noise are equal
      const double reach = std::max(run_.options.tolerance.at(here().x), 2 * spacing_at(here().x));
      const std::optional<Ending> ending = confirm(1, std::max(reach, smallest_normal), true);
      return ending ? *ending : stalled();
    }
    return fail(Status::flat,
                "the step from {0:g} is undefined, because the tangent or secant is level or has "
                "no slope; try another --from, or -m auto");
  }

  Ending at_end() {
    const int outward = here().x == domain_.lo ? -1 : 1;
    if (!equation_.is_for_root() && outward * here().y < 0) return boundary_ending(here().x);
    return fail(Status::diverged, "the steps lead out of --in at {0:g}; widen it, or try -m auto");
  }

  [[nodiscard]] Ending runaway() const {
    return fail(Status::diverged,
                "the steps keep growing, and have reached {0:.4g}; start nearer, or try -m auto");
  }

  Run& run_;
  const Iteration& iteration_;
  Equation equation_;
  Range domain_;
  Trail trail_;
  double last_step_ = infinity, next_check_ = infinity, farthest_ = 0;
  int growing_steps_ = 0, wandering_steps_ = 0;
  bool tried_zero_ = false;
};

}  // namespace

Ending by_iterating(Run& run, const Iteration& iteration) {
  return Iterator(run, iteration).solve();
}

}  // namespace nadir
