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
                 bool runs_auto)
    : field(meter, descent_options),
      options(descent_options),
      verifier(field, options),
      here{options.from, not_a_number, {}},
      best(here),
      trail(meter, options, observer),
      search_(options.line.search != nullptr ? options.line.search : &default_method(Family::line)),
      runs_auto_(runs_auto),
      guard_(meter, runs_auto),
      extent_(options.from.size()) {}

void Descent::prefer_search(std::string_view name) {
  if (options.line.search == nullptr) search_ = &require_method(Family::line, name);
}

Verdict Descent::follow(DirectionRule& rule, const Vector& x, std::string_view kind) {
  std::optional<Verdict> verdict = begin(x, kind);
  while (!verdict && !(runs_auto_ && is_wandering())) verdict = iterate(rule);
  return verdict.value_or(wandering_verdict);
}

std::optional<Verdict> Descent::begin(const Vector& x, std::string_view kind) {
  move_to(field.at(x), std::nullopt, kind);
  best = here;
  began_at_ = trail.iterations;
  detours_ = 0;
  verifier.forget();
  guard_.turn_back();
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
                 "f has no finite value or gradient at the start; change <--from>"};
}

std::optional<Verdict> Descent::iterate(DirectionRule& rule) {
  const std::int64_t before = trail.iterations;
  if (const std::optional<Halt> halt = reason_to_halt()) {
    if (const std::optional<Verdict> verdict = propose(*halt, rule)) return verdict;
  }
  return trail.iterations != before ? std::nullopt : advance(rule);
}

void Descent::move_to(Position next, std::optional<double> step, std::string_view kind,
                      Vector direction) {
  if (std::exchange(has_started_, true)) {
    last_step_ = moved(next.x, -1, here.x);
    last_drop_ = here.f - next.f;
  }
  here = std::move(next);
  for (std::size_t i = 0; i < here.gradient.size(); ++i) {
    if (options.bounds.hold(here.x, i, -here.gradient[i])) here.gradient[i] = 0;
  }
  Vector slopes = scaled(field.meter.sign(), here.gradient);
  slopes.resize(here.x.size(), not_a_number);
  direction.resize(here.x.size(), not_a_number);
  trail.add({here.x,
             field.meter.as_shown(here.f),
             here.gradient.empty() ? not_a_number : length(here.gradient),
             step,
             kind,
             {},
             slopes,
             direction});
  const double gradient = largest_component(here.gradient);
  const bool progress =
      !(here.f >= best.f - least_noise(best.f)) || gradient < 0.9 * least_gradient_;
  idle_steps_ = progress ? 0 : idle_steps_ + 1;
  if (progress) least_gradient_ = std::min(least_gradient_, gradient);
  if (!(here.f > best.f) && (std::isfinite(here.f) || trail.iterations == 0)) best = here;
  for (std::size_t i = 0; i < extent_.size(); ++i)
    extent_[i] = std::max(extent_[i], std::abs(here.x[i]));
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
void Descent::check_iteration_budget() const { trail.check_budget(!runs_auto_); }

bool Descent::has_run_away() const {
  constexpr double bottomless = -1e300;
  return here.f < bottomless || (is_far_out(here.x, options) && last_drop_ > 0);
}

DirectionRule::Direction Descent::direction_from(DirectionRule& rule) {
  std::vector<bool> held;
  for (std::size_t i = 0; i < here.x.size() && options.bounds.exist(); ++i)
    held.push_back(options.bounds.hold(here.x, i, -here.gradient[i]));
  if (std::exchange(held_, held) != held) rule.change_face();
  DirectionRule::Direction direction = rule.direction(field, here);
  for (std::size_t i = 0; i < held.size(); ++i) {
    if (held[i] || options.bounds.hold(here.x, i, direction.vector[i])) direction.vector[i] = 0;
  }
  if (direction.step) return direction;
  if (dot(direction.vector, here.gradient) < 0 && all_finite(direction.vector)) return direction;
  rule.forget();
  return DirectionRule::steepest(here);
}

void Descent::take_own_step(const DirectionRule::Direction& direction) {
  Vector x = options.bounds.project(here.x, direction.step.value_or(1), direction.vector);
  stuck_ = x == here.x || !all_finite(direction.vector);
  if (stuck_) return;
  const double f = direction.value ? *direction.value : field.value(x);
  Vector gradient = field.gradient(x, f);
  move_to({std::move(x), f, std::move(gradient)}, direction.step, direction.kind, direction.vector);
}

bool Descent::search_along(DirectionRule::Direction direction, const DirectionRule& rule) {
  const bool checks = checks_steps();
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
  if (stuck_) return false;

  const LineStart start{first_step(direction, slope),
                        options.line.mu2.value_or(std::max(rule.mu2(), options.line.mu1)),
                        trail.iterations,
                        field.meter.has_exact_derivatives() ? 4 * least_noise(here.f) : 0};
  const Position from = here;
  LineOptions line_options = options.line;
  std::optional<Line> searched;
  const auto search = [&] {
    Line& line = searched.emplace(field, from, direction.vector, line_options, start, nullptr);
    try {
      return search_within_bounds(*search_, line, line_options);
    } catch (const Stop&) {
      if (line.best().f < best.f) best = {line.point(line.best().x), line.best().f, {}};
      throw;
    }
  };
  LineEnding ending = search();
  if (const double share = guard_.allowed_share(from.x, searched.value().point(ending.trial.x));
      share < 1) {
    line_options.max_step = share * ending.trial.x;
    ending = search();
    if (ending.trial.x < line_options.max_step) guard_.turn_back();
  }
  Line& line = searched.value();
  stuck_ = checks && (ending.trial.x == 0 || line.point(ending.trial.x) == from.x);
  if (!stuck_)
    move_to(line.position(ending.trial), ending.trial.x, direction.kind, direction.vector);
  return ending.verdict.status() == Status::unbounded;
}

std::optional<Verdict> Descent::advance(DirectionRule& rule) {
  check_iteration_budget();
  const DirectionRule::Direction direction = direction_from(rule);
  const Vector step_before = last_step_;
  const Vector gradient_before = here.gradient;
  takes_own_steps_ = direction.step.has_value();
  if (takes_own_steps_) take_own_step(direction);
  const bool is_endless = !takes_own_steps_ && search_along(direction, rule);
  const bool checks = checks_steps();
  if (!stuck_) {
    rule.learn(last_step_, moved(here.gradient, -1, gradient_before));
    restarted_ = restarted_ && idle_steps_ > 0;
  }
  if (!checks && !stuck_ && !step_before.empty() &&
      largest_component(moved(last_step_, 1, step_before)) == 0 &&
      length(last_step_) > sqrt_eps * length(here.x)) {
    return Verdict{Status::cycle,
                   "the steps go back and forth; use a smaller <--step>, or a line search"};
  }
  if (is_endless || has_run_away()) {
    return verifier.verify_runaway(here, direction.vector);
  }
  if (checks && !all_finite(here.gradient)) {
    return Verdict{Status::not_finite, "the gradient is not finite here; try <--line-search> auto"};
  }
  if (is_far_out(here.x, options) || !std::isfinite(here.f) || !all_finite(here.gradient)) {
    return Verdict{Status::diverged,
                   "the steps have run away; use a smaller <--step>, or a line search"};
  }
  return std::nullopt;
}

Matrix free_hessian(Field& field, const Position& here) {
  Matrix hessian = field.hessian(here);
  const std::size_t n = here.x.size();
  for (std::size_t i = 0; i < n; ++i) {
    if (!field.bounds().hold(here.x, i, -here.gradient[i])) continue;
    for (std::size_t j = 0; j < n; ++j) hessian(i, j) = hessian(j, i) = i == j ? 1 : 0;
  }
  return hessian;
}

DescentResult descend(Function& function, const Method& method, const SolveOptions& options,
                      Observer* observer) {
  Meter meter(function, options);
  Descent descent(meter, options, observer, method.is_auto());
  DescentResult result;
  const Position* answer = &descent.here;
  try {
    const Deadline::Stoppable stoppable;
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
  const bool is_masked = meter.has_exact_derivatives() && options.bounds.touch(result.x);
  if ((meter.is_precise() || is_masked) && !result.gradient.empty())
    function.gradient(result.x, result.gradient);
  if (descent.remark.text != nullptr) result.detail = descent.remark.worded(options.goal);
  result.keep_value_finite();
  result.point = as_seen_by_user(descent.point.value_or(PointKind::undetermined), options.goal);
  result.take_cost(descent.trail, meter);
  return result;
}

}  // namespace nadir
