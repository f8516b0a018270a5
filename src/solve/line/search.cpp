#include "solve/line/search.hpp"

#include "base/refuse.hpp"
#include "solve/line/line.hpp"

namespace nadir {
namespace {

LineEnding run_method(Line& line, const Method& method) {
  if (!std::isfinite(line.origin.f) || !std::isfinite(line.origin.slope)) {
    return {{Status::not_finite, "f has no finite value or slope at the start; change <--from>"},
            line.origin};
  }
  if (line.origin.slope < 0) return std::get<LineSolver>(method.solver)(line);
  return {{Status::not_descent,
           line.origin.slope == 0
               ? "f is level along this direction at the start; change <--from> or <--direction>"
               : "the direction does not lead {downhill}: the slope along it is {0:.4g}; reverse "
                 "<--direction>, or leave it out",
           {line.origin.slope * line.field.meter.sign()}},
          line.origin};
}

}  // namespace

void check_line_options(const SolveOptions& options) {
  const LineOptions& line = options.line;
  if (!all_finite(options.from)) refuse("<--from> must be finite");
  if (line.mu1 > line.mu2.value_or(usual_mu2) && (line.mu2 || line.mu1 >= 1)) {
    refuse("<--mu1> {} must not exceed <--mu2> {}", line.mu1, line.mu2.value_or(usual_mu2));
  }
  if (!line.direction.empty() && line.direction.size() != options.from.size()) {
    refuse("<--direction> has {} values and <--from> has {}", line.direction.size(),
           options.from.size());
  }
  if (line.search != nullptr && line.search->check != nullptr) line.search->check(options);
  if (!all_finite(line.direction)) refuse("<--direction> must be finite");
}

LineResult search_line(Function& function, const Method& method, const SolveOptions& options,
                       Observer* observer) {
  Meter meter(function, options);
  Field field(meter, options);
  LineResult result;
  result.x = options.from;
  result.mu2 = options.line.mu2.value_or(std::max(usual_mu2, options.line.mu1));
  Position from;
  std::optional<Line> line;
  Trial trial{};
  try {
    const Deadline::Stoppable stoppable;
    from = field.at(options.from);
    result.direction =
        options.line.direction.empty() ? scaled(-1, from.gradient) : options.line.direction;
    const double size = length(result.direction);
    if (options.line.normalize && size > 0) {
      for (double& component : result.direction) component /= size;
    }
    LineStart start{options.line.step.value_or(1), result.mu2};
    start.most_trials = options.budget.iterations.value_or(start.most_trials);
    line.emplace(field, from, result.direction, options.line, start, observer);
    const LineEnding ending = run_method(*line, method);
    result.verdict = ending.verdict;
    trial = ending.trial;
  } catch (const Stop& stop) {
    result.verdict = stop.verdict;
    result.detail = stop.detail;
    if (line) trial = line->best();
  }
  result.evaluations = meter.counts;
  if (!line) return result;

  result.step = trial.x;
  if (trial.x > 0) result.x = moved(from.x, trial.x, result.direction);
  result.fx = meter.sign() * trial.f;
  result.iterations = line->trials();
  result.first_value = meter.sign() * line->origin.f;
  result.first_slope = meter.sign() * line->origin.slope;
  // A method that needs no slope at its step is not charged for the label.
  if (std::isnan(trial.slope) && meter.has_exact_derivatives()) trial = line->with_slope(trial);
  result.conditions = line->conditions(trial);
  return result;
}

}  // namespace nadir
