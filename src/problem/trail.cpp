#include "problem/trail.hpp"

namespace nadir {

void Trail::add(DescentRow row) {
  Vector x(row.x.begin(), row.x.end());
  std::optional<double> change;
  std::optional<double> error;
  if (!x_.empty()) {
    ++iterations;
    step_ = moved(x, -1, x_);
    change = length(step_);
  } else if (!(row.violation > 0)) {
    first_value = row.fx;
  }
  x_ = std::move(x);
  if (!options_.solution.empty()) error = length(moved(x_, -1, options_.solution));
  if (error || change) errors.push(error ? *error : *change);
  if (observer_ == nullptr && options_.until == nullptr) return;
  row.k = iterations;
  row.evaluations = meter_.counts;
  row.progress = progress_.next(change, error, change, length(x_), row.fx);
  if (observer_ != nullptr) observer_->on(row);
  if (options_.until != nullptr && iterations > 0 && options_.until->holds(row))
    stop_by_rule(iterations);
}

void Trail::check_budget(bool has_default_limit) const {
  constexpr std::int64_t default_limit = 10'000;
  if (options_.steps && iterations >= *options_.steps) stop_after_steps(iterations);
  const std::int64_t limit = options_.budget.iterations.value_or(
      has_default_limit ? default_limit : std::numeric_limits<std::int64_t>::max());
  if (iterations >= limit) stop_at_iteration_limit(limit);
}

bool Trail::has_settled(const Vector& scales, double share) const {
  for (std::size_t i = 0; i < step_.size(); ++i) {
    if (!(std::abs(step_[i]) <= std::max(options_.tolerance.at(x_[i]), share * scales[i])))
      return false;
  }
  return !step_.empty();
}

}  // namespace nadir
