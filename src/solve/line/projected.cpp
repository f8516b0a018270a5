// A first step that passes a bound is bent along it, and halved until the decrease is sufficient,
// as in Bertsekas, "On the Goldstein-Levitin-Polyak gradient projection method" (1976). So one step
// can bring many variables to their bounds.
#include "solve/line/line.hpp"
#include "solve/methods.hpp"

namespace nadir {

LineEnding search_within_bounds(const Method& search, Line& line, LineOptions& options) {
  constexpr int most_halvings = 8;
  const double reach = line.field.bounds().steps_along(line.from.x, line.direction).hi;
  if (search.trait == Trait::descent_only) return std::get<LineSolver>(search.solver)(line);
  double step = line.first_step();
  for (int halvings = 1; step >= reach && search.own_setting != Setting::exact_method; ++halvings) {
    const Trial trial = line.value_only(step, "project");
    const double fall = dot(line.from.gradient, moved(line.point(step), -1, line.from.x));
    // A variable within rounding of its bound goes there, though f cannot show the gain.
    const double noise = step == reach ? line.field.least_noise_in(line.origin.f) : 0;
    if (fall < 0 && trial.f <= line.origin.f + options.mu1 * fall + noise)
      return {judge({Answer::sufficient_decrease}), trial};
    if (step == reach) break;
    step = halvings < most_halvings ? std::max(step / 2, reach) : reach;
  }
  options.max_step = std::min(options.max_step, reach);
  return std::get<LineSolver>(search.solver)(line);
}

}  // namespace nadir
