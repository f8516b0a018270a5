// Decides whether the point that a descent has reached is a minimum.
#include "problem/objective.hpp"
#include "solve/descent/descent.hpp"
#include "solve/descent/kinks.hpp"

namespace nadir {

double Descent::tolerance(std::size_t i) const {
  return std::max(options.tolerance.at(here.x[i]),
                  2 * eps * std::max(std::abs(here.x[i]), eps * extent_[i]));
}

bool Descent::is_wandering() const {
  return iterations - began_at_ > 200 &&
         largest_component(here.x) > 1e3 * std::max(1.0, largest_component(options.from));
}

std::optional<Descent::Reason> Descent::reason_to_judge() const {
  if (largest_component(here.gradient) <= options.gtol) return Reason::small_gradient;
  const bool checks = search_->trait != Trait::descent_only;
  if (stuck_ || (checks && idle_steps_ >= 10)) return Reason::stuck;
  if (last_step_.empty()) return std::nullopt;
  if (largest_component(last_step_) == 0) return Reason::stuck;
  if (length(last_step_) >= next_judgement_) return std::nullopt;
  for (std::size_t i = 0; i < here.x.size(); ++i) {
    if (std::abs(last_step_[i]) > std::max(tolerance(i), 2 * eps * extent_[i])) return std::nullopt;
  }
  return Reason::short_step;
}

std::optional<Verdict> Descent::accept(Reason reason, const Examination& found) {
  if (found.shape == Shape::rough) return std::nullopt;
  const Vector& step = found.newton_step;
  const double distance = largest_component(step);
  const double drop = -dot(step, here.gradient);
  bool within_tolerance = true;
  bool close = true;
  double reachable_drop = 0;
  for (std::size_t i = 0; i < step.size(); ++i) {
    // At a flat minimum a Newton step covers only part of the way.
    within_tolerance =
        within_tolerance && 4 * std::abs(step[i]) <= std::max(tolerance(i), 16 * eps * extent_[i]);
    close = close && std::abs(step[i]) <= 1e-5 * field.scale(here.x, i);
    reachable_drop += std::abs(here.gradient[i]) * field.scale(here.x, i);
  }
  if (reason == Reason::small_gradient) {
    if (options.gtol > 0)
      return Verdict{Status::converged, "the gradient is at most {0:g}", {options.gtol}};
    if (field.meter.has_exact_derivatives())
      return Verdict{Status::converged, "the gradient is exactly 0"};
    return Verdict{Status::converged, "the values of f have too few digits to show a gradient"};
  }
  if (within_tolerance && found.shape == Shape::bowl) {
    return Verdict{Status::converged,
                   "the {minimum} is within about {0:.1g} of x",
                   {std::max(distance, eps * largest_component(here.x) / 2)}};
  }
  if (reason == Reason::short_step && !within_tolerance) return std::nullopt;
  if (found.shape == Shape::bowl && close) {
    return Verdict{
        Status::converged,
        "rounding error allows no further progress; the {minimum} is within about {0:.1g} of x",
        {distance}};
  }
  if (is_wandering()) return std::nullopt;
  if (found.is_whole_step && found.shape == Shape::flat_bowl &&
      field.meter.has_exact_derivatives() && drop <= 16 * field.noise(here)) {
    return Verdict{Status::converged,
                   "rounding error allows no further progress; f is so badly scaled that fewer "
                   "digits of x hold"};
  }
  if (close || drop <= (field.meter.precision() > eps ? 4 : 64) * field.least_noise_in(here.f)) {
    // With a singular Hessian only a gradient that has all but vanished speaks for a minimum.
    if (found.shape == Shape::bowl ||
        reachable_drop <= std::max(1e-6, 10 * std::sqrt(field.meter.precision())) *
                              std::max(std::abs(here.f), first_value_ - here.f)) {
      return Verdict{Status::converged,
                     "rounding error allows no further progress; f is so flat here that other "
                     "points may be as good"};
    }
  }
  return std::nullopt;
}

/// A variable that converges on 0 never gets there, so 0 itself is tried.
bool Descent::round_to_zero() {
  Vector x = here.x;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (std::abs(x[i]) < 16 * eps * extent_[i]) x[i] = 0;
  }
  if (x == here.x || !field.meter.can_afford_a_value()) return false;
  Position rounded = field.at(std::move(x));
  if (!(rounded.f <= here.f &&
        largest_component(rounded.gradient) <= largest_component(here.gradient)))
    return false;
  here = std::move(rounded);
  return true;
}

void Descent::leave_for(const Vector& x, std::string_view kind) {
  check_iteration_budget();
  move_to(field.at(x), std::nullopt, kind);
  stuck_ = false;
  idle_steps_ = 0;
}

/// A crease may curve away from every straight probe. So where the gradients balance, the descent
/// is repeated from a little way off, and must come back no lower.
std::optional<Verdict> Descent::judge_kink(DirectionRule& rule) {
  const double margin = kink_ ? 1e-9 * (std::abs(kink_->f) + 1e-3 * (first_value_ - kink_->f)) : 0;
  if (kink_ && !(here.f < kink_->f - margin)) {
    bool strayed = false;
    for (std::size_t i = 0; i < here.x.size(); ++i)
      strayed = strayed || std::abs(here.x[i] - kink_->x[i]) > 1e-3 * field.scale(here.x, i);
    const bool as_low = here.f <= kink_->f + 1e4 * margin;
    if (!(here.f <= kink_->f)) move_to(*kink_, std::nullopt, "return");
    if (strayed && as_low)
      return Verdict{Status::flat,
                     "f is level along a crease here, so no one point is the {minimum}; add a term "
                     "that breaks the tie"};
    round_to_zero();
    point = PointKind::minimum;
    return Verdict{Status::converged, "f has a kink here, where the gradients around x balance"};
  }
  const KinkTest test = test_kink(field, here);
  kink_ = test.balanced ? std::optional(here) : std::nullopt;
  if ((!test.balanced && !test.lower) || ++kink_escapes_ > 50) return stalled();
  Vector aside = here.x;
  for (std::size_t i = 0; i < aside.size(); ++i)
    aside[i] += 1e-2 * field.scale(here.x, i) * std::sin(static_cast<double>((i + 1) * (i + 3)));
  leave_for(test.lower.value_or(aside), test.lower ? "escape" : "check");
  best = here;
  last_drop_ = 0;
  next_judgement_ = infinity;
  rule.forget();
  return std::nullopt;
}

Verdict Descent::stalled() {
  point = PointKind::not_stationary;
  if (is_wandering()) return wandering_verdict;
  if (!field.meter.is_transparent()) {
    return {Status::stalled,
            "no step makes progress: f may have a kink, a pole or an edge here, or too few digits "
            "or too much noise for differences; try another start"};
  }
  return {Status::stalled,
          "no step makes progress, though the gradient is {0:.3g}: f may have a kink, a "
          "pole or an edge here, or be badly scaled; try another method or start",
          {largest_component(here.gradient)}};
}

std::optional<Verdict> Descent::judge(Reason reason, DirectionRule& rule, AtSaddle at_saddle) {
  const bool by_gtol = reason == Reason::small_gradient && largest_component(here.gradient) > 0;
  const Examination found =
      examine(field, here, by_gtol ? Probing::where_concave : Probing::thorough);
  next_judgement_ = length(last_step_) / 16;
  // --gtol alone must not end a run where f curves down: the method has not finished there.
  if (found.lower && (at_saddle == AtSaddle::leave || by_gtol)) {
    leave_for(*found.lower, "escape");
    return std::nullopt;
  }
  const bool concave = found.shape == Shape::saddle || found.shape == Shape::dome;
  if (concave && at_saddle == AtSaddle::leave && round_to_zero())
    return judge(reason, rule, at_saddle);
  const std::optional<Verdict> accepted = accept(reason, found);
  if (accepted) {
    point = kind_of(found.shape);
    if (concave) {
      return Verdict{Status::wrong_curvature,
                     found.shape == Shape::dome
                         ? "this is a {maximum}, not a {minimum}; start elsewhere, or use -m auto"
                         : "this is a saddle, not a {minimum}; start elsewhere, or use -m auto"};
    }
    // Probes can miss the direction of a crease.
    const bool level = found.shape == Shape::shelf || found.shape == Shape::trough ||
                       (found.shape == Shape::flat_bowl && field.has_pieces());
    const bool is_tail = level && field.gradient_underflows(here.x);
    // A hinge ends in true level ground; a tail only seems to.
    const bool hinge = reason == Reason::small_gradient && field.meter.has_exact_derivatives() &&
                       field.has_pieces() && last_drop_ > 1e3 * field.least_noise_in(here.f);
    if (found.shape == Shape::plain || is_tail || (found.shape == Shape::shelf && !hinge)) {
      return Verdict{Status::flat, "f levels off here without a {minimum}; start elsewhere"};
    }
    if (at_saddle == AtSaddle::leave) round_to_zero();
    return accepted;
  }

  // At a kink steps are short long before the end, so the tolerance says nothing.
  const bool may_move = reason == Reason::short_step &&
                        largest_component(last_step_) > 1e-13 * largest_component(extent_);
  if (at_saddle == AtSaddle::leave && field.meter.has_exact_derivatives() && !may_move &&
      (field.has_pieces() || (restarted_ && reason == Reason::stuck && !is_wandering())))
    return judge_kink(rule);
  if (reason == Reason::short_step) return std::nullopt;
  if (!restarted_) {  // the method's memory may be all that is wrong
    restarted_ = true;
    stuck_ = false;
    idle_steps_ = 0;
    last_drop_ = 0;
    rule.forget();
    return std::nullopt;
  }
  return stalled();
}

}  // namespace nadir
