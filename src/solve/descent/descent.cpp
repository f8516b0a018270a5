#include "solve/descent/descent.hpp"

#include "problem/objective.hpp"
#include "solve/line/line.hpp"

namespace nadir {
namespace {

bool is_far_out(const Vector& x, const SolveOptions& options) {
  constexpr double far_out = 1e100;
  return largest_component(x) > far_out * std::max(1.0, largest_component(options.from));
}

}  // namespace

Descent::Descent(Meter& meter, const SolveOptions& descent_options, Observer* observer,
                 bool takes_hints)
    : field(meter, descent_options),
      options(descent_options),
      verifier(field, options),
      here{options.from, not_a_number, {}},
      best(here),
      observer_(observer),
      search_(options.line.search != nullptr ? options.line.search : &default_method(Family::line)),
      takes_hints_(takes_hints),
      extent_(options.from.size()) {}

void Descent::prefer_search(std::string_view name) {
  if (options.line.search == nullptr) search_ = &require_method(Family::line, name);
}

Verdict Descent::follow(DirectionRule& rule, const Vector& x, std::string_view kind) {
  std::optional<Verdict> verdict = begin(x, kind);
  while (!verdict && !(takes_hints_ && is_wandering())) verdict = iterate(rule);
  return verdict.value_or(wandering_verdict);
}

std::optional<Verdict> Descent::begin(const Vector& x, std::string_view kind) {
  move_to(field.at(x), std::nullopt, kind);
  best = here;
  began_at_ = iterations;
  detours_ = 0;
  verifier.forget();
  last_step_.clear();
  last_drop_ = 0;
  idle_steps_ = 0;
  least_gradient_ = largest_component(here.gradient);
  short_step_ = infinity;
  small_gradient_ = field.meter.is_precise() ? 0 : options.gtol;
  stuck_ = restarted_ = false;
  for (std::size_t i = 0; i < extent_.size(); ++i) extent_[i] = std::abs(here.x[i]);
  if (std::isfinite(here.f) && all_finite(here.gradient)) return std::nullopt;
  return Verdict{Status::not_finite,
                 "f has no finite value or gradient at the start; change --from"};
}

std::optional<Verdict> Descent::iterate(DirectionRule& rule) {
  const std::int64_t before = iterations;
  if (const std::optional<Halt> halt = reason_to_halt()) {
    if (const std::optional<Verdict> verdict = propose(*halt, rule)) return verdict;
  }
  return iterations != before ? std::nullopt : advance(rule);
}

void Descent::move_to(Position next, std::optional<double> step, std::string_view kind) {
  if (std::exchange(has_started_, true)) {
    ++iterations;
    last_step_ = moved(next.x, -1, here.x);
    last_drop_ = here.f - next.f;
    if (options.solution.empty()) errors.push(length(last_step_));
  }
  here = std::move(next);
  if (!options.solution.empty()) errors.push(length(moved(here.x, -1, options.solution)));
  const double gradient = largest_component(here.gradient);
  const bool progress =
      !(here.f >= best.f - least_noise(best.f)) || gradient < 0.9 * least_gradient_;
  idle_steps_ = progress ? 0 : idle_steps_ + 1;
  if (progress) least_gradient_ = std::min(least_gradient_, gradient);
  if (!(here.f > best.f) && (std::isfinite(here.f) || iterations == 0)) best = here;
  for (std::size_t i = 0; i < extent_.size(); ++i)
    extent_[i] = std::max(extent_[i], std::abs(here.x[i]));
  if (observer_ != nullptr) {
    const auto change = iterations > 0 ? std::optional(length(last_step_)) : std::nullopt;
    const auto error = options.solution.empty() ? std::nullopt : std::optional(errors.back());
    observer_->on(DescentRow{iterations, here.x, field.meter.as_shown(here.f),
                             here.gradient.empty() ? not_a_number : length(here.gradient), step,
                             kind, field.meter.counts, progress_.next(change, error, change)});
  }
}

/// Where the direction has no length of its own, the step that would repeat the last drop in f
/// (Fletcher, Practical Methods of Optimization, section 2.6).
double Descent::first_step(const DirectionRule::Direction& direction, double slope) const {
  if (options.line.step) return *options.line.step;
  if (search_->trait == Trait::descent_only || search_->trait == Trait::only_shortens) return 1;
  if (direction.has_length) return 1;
  const double repeat = 2 * last_drop_ / -slope;
  if (last_drop_ > 16 * least_noise(here.f) && std::isfinite(repeat)) return repeat;
  const double first_reach = 0.3 * std::max(1.0, 1e-3 * length(here.x));
  return (last_step_.empty() ? first_reach : length(last_step_)) / length(direction.vector);
}

/// `auto` needs no default limit, since it gives up on each of its few attempts by itself.
void Descent::check_iteration_budget() const {
  if (options.steps && iterations >= *options.steps) stop_after_steps(iterations);
  const std::int64_t limit = options.budget.iterations.value_or(
      takes_hints_ ? std::numeric_limits<std::int64_t>::max() : 10'000);
  if (iterations >= limit) stop_at_iteration_limit(limit);
}

bool Descent::has_run_away() const {
  constexpr double bottomless = -1e300;
  return here.f < bottomless || (is_far_out(here.x, options) && last_drop_ > 0);
}

std::optional<Verdict> Descent::advance(DirectionRule& rule) {
  check_iteration_budget();
  DirectionRule::Direction direction = rule.direction(field, here);
  if (!(dot(direction.vector, here.gradient) < 0) || !all_finite(direction.vector)) {
    rule.forget();
    direction = {scaled(-1, here.gradient), false, "steepest"};
  }
  const bool checks = search_->trait != Trait::descent_only;
  const double size = length(direction.vector);
  // A slope of -|g|^2 can overflow or underflow where that of a unit direction does not.
  const bool rescale = checks && !std::isnormal(square(dot(direction.vector, here.gradient))) &&
                       !direction.has_length;
  if (options.line.normalize || rescale) {
    for (double& component : direction.vector) component /= size;
    direction.has_length = false;
  }
  const double slope = dot(direction.vector, here.gradient);
  stuck_ = !(slope < 0);
  if (stuck_) return std::nullopt;

  const LineStart start{first_step(direction, slope),
                        options.line.mu2.value_or(std::max(rule.mu2(), options.line.mu1)),
                        iterations,
                        field.meter.has_exact_derivatives() ? 4 * least_noise(here.f) : 0};
  const Position from = here;
  Line line(field, from, direction.vector, options.line, start, nullptr);
  LineEnding ending;
  try {
    ending = std::get<LineSolver>(search_->solver)(line);
  } catch (const Stop&) {
    if (line.best().f < best.f)
      best = {moved(from.x, line.best().x, direction.vector), line.best().f, {}};
    throw;
  }
  stuck_ =
      checks && (ending.trial.x == 0 || moved(from.x, ending.trial.x, direction.vector) == from.x);
  const Vector step_before = last_step_;
  if (!stuck_) {
    move_to(line.position(ending.trial), ending.trial.x, direction.kind);
    rule.learn(last_step_, moved(here.gradient, -1, from.gradient));
    restarted_ = restarted_ && idle_steps_ > 0;
  }
  if (!checks && !step_before.empty() &&
      largest_component(moved(last_step_, 1, step_before)) == 0 &&
      length(last_step_) > sqrt_eps * length(here.x)) {
    return Verdict{Status::cycle,
                   "the steps go back and forth; use a smaller --step, or a line search"};
  }
  if (ending.verdict.status() == Status::unbounded || has_run_away()) {
    return verifier.verify_runaway(here, direction.vector);
  }
  if (checks && !all_finite(here.gradient)) {
    return Verdict{Status::not_finite, "the gradient is not finite here; try --line-search auto"};
  }
  if (is_far_out(here.x, options) || !std::isfinite(here.f) || !all_finite(here.gradient)) {
    return Verdict{Status::diverged,
                   "the steps have run away; use a smaller --step, or a line search"};
  }
  return std::nullopt;
}

DescentResult descend(Function& function, const Method& method, const SolveOptions& options,
                      Observer* observer) {
  Meter meter(function, options);
  Descent descent(meter, options, observer, method.is_auto());
  DescentResult result;
  const Position* answer = &descent.here;
  try {
    result.verdict = std::get<DescentSolver>(method.solver)(descent);
    if (result.verdict.status() == Status::diverged) answer = &descent.best;
  } catch (const Stop& stop) {
    result.verdict = stop.verdict;
    result.detail = stop.detail;
    if (!stop.verdict.is_done()) answer = &descent.best;
    if (!meter.is_precise()) meter.use_own();
  }
  result.x = answer->x;
  result.fx = meter.as_shown(answer->f);
  result.gradient = scaled(meter.sign(), answer->gradient);
  if (meter.is_precise() && !result.gradient.empty()) function.gradient(result.x, result.gradient);
  if (result.verdict.ok() && descent.has_seen_abyss)
    result.detail =
        Verdict(Status::unbounded, "; it is only local, since f {falls} without bound elsewhere")
            .message({options.goal});
  result.keep_value_finite();
  result.iterations = descent.iterations;
  result.evaluations = meter.counts;
  result.point = as_seen_by_user(descent.point.value_or(PointKind::undetermined), options.goal);
  const double noise = (meter.has_exact_derivatives() ? 1e3 * eps : sqrt_eps) * length(result.x);
  result.convergence = estimate_convergence(descent.errors.oldest_first(), noise);
  return result;
}

}  // namespace nadir
