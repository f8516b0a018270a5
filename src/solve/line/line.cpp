#include "solve/line/line.hpp"

namespace nadir {

Line::Line(Field& line_field, const Position& position, const Vector& along,
           const LineOptions& line_options, LineStart line_start, Observer* observer)
    : field(line_field),
      from(position),
      direction(along),
      options(line_options),
      start(line_start),
      origin{0, position.f, dot(position.gradient, along)},
      observer_(observer),
      best_(origin) {
  for (std::size_t i = 0; i < along.size(); ++i) {
    natural_step_ = std::min(natural_step_, field.scale(position.x, i) / std::abs(along[i]));
  }
  show("start", origin, origin.f);
}

Trial Line::trial(double step, std::string_view stage) { return evaluate(step, stage, true); }
Trial Line::value_only(double step, std::string_view stage) { return evaluate(step, stage, false); }

Trial Line::evaluate(double step, std::string_view stage, bool needs_slope) {
  if (trials_ >= start.most_trials) stop_at_iteration_limit(start.most_trials);
  Trial t{std::min(step, options.max_step), not_a_number, not_a_number};
  Vector x = point(t.x);
  if (needs_slope && field.meter.has_exact_derivatives()) {
    latest_ = field.at(std::move(x));
    t.f = latest_.f;
    t.slope = dot(latest_.gradient, direction);
  } else if (all_finite(x)) {
    t.f = field.value(x);
    if (needs_slope) t = with_slope(t);
  }
  ++trials_;
  const double value = t.f;
  met_minus_infinity_ = met_minus_infinity_ || value == -infinity;
  if (!std::isfinite(value) || (needs_slope && !std::isfinite(t.slope)))
    t = {t.x, infinity, not_a_number};
  if (t.f < best_.f) {
    best_ = t;
    if (needs_slope) lowest_ = latest_;
  }
  show(stage, t, value);
  return t;
}

Trial Line::with_slope(Trial known) {
  if (!std::isnan(known.slope) || !std::isfinite(known.f)) return known;
  Vector x = point(known.x);
  if (field.meter.has_exact_derivatives()) {
    Vector gradient = field.gradient(x, known.f);
    latest_ = {std::move(x), known.f, std::move(gradient)};
    known.slope = dot(latest_.gradient, direction);
  } else {
    known.slope =
        field.difference_along(x, known.f, direction, {-infinity, options.max_step - known.x});
  }
  return known;
}

Position Line::position(Trial known) {
  Vector x = point(known.x);
  if (x == latest_.x) return latest_;
  if (x == lowest_.x) return lowest_;
  Vector gradient = field.gradient(x, known.f);
  return {std::move(x), known.f, std::move(gradient)};
}

Conditions Line::conditions(Trial t) const {
  if (std::isnan(t.slope)) return {decreases(t), {}, {}};
  return {decreases(t), flattens(t), flattens_strongly(t)};
}

void Line::show(std::string_view stage, Trial t, double value) const {
  if (observer_ == nullptr) return;
  const double sign = field.meter.sign();
  observer_->on(LineRow{trials_, stage, t.x, sign * value,
                        std::isnan(t.slope) ? std::nullopt : std::optional(sign * t.slope),
                        conditions(t), field.meter.counts});
}

std::optional<LineEnding> Line::cannot_grow(Trial t) const {
  if (t.x >= options.max_step) {
    return LineEnding{{Status::limit,
                       "f still {falls} steeply at <--max-step> {0:g}; raise it",
                       {options.max_step}},
                      best_};
  }
  if (t.x > 1e30 * std::max(natural_step_, start.step) || t.x > largest / 1e6) {
    return LineEnding{{Status::unbounded,
                       "f {falls} without end along this line; cap the step with <--max-step>"},
                      best_};
  }
  return std::nullopt;
}

bool Line::has_collapsed(double a, double b) const {
  if (!holds_a_double(spanning(a, b))) return true;
  for (std::size_t i = 0; i < direction.size(); ++i) {
    const double reach = std::max(std::abs(from.x[i]), std::abs(a * direction[i]));
    if (std::abs((b - a) * direction[i]) > eps / 2 * reach + 1e-290) return false;
  }
  return true;
}

LineEnding Line::collapsed() const {
  if (met_minus_infinity_) {
    return {{Status::unbounded,
             "f {falls} without bound along this line; cap the step with <--max-step>"},
            best_};
  }
  return {{Status::stalled,
           "the bracket collapsed before the conditions held: f has a kink, a jump or an edge "
           "here, or is all rounding error; try a larger <--mu2>"},
          best_};
}

}  // namespace nadir
