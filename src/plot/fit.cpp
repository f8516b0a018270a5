// A fit: the data and the curve, with the residuals beneath.
#include "base/text.hpp"
#include "plot/curve.hpp"
#include "plot/figures.hpp"

namespace nadir {
namespace {

constexpr std::size_t most_drawn_rows = 5000;

/// Of a model that reads one column.
Curve fitted_curve(const FitProblem& problem, const Vector& x, Range across) {
  Evaluator model(problem.fitted);
  Vector inputs = problem.constants;
  inputs.resize(problem.fitted.parameter_count);
  return trace_curve(
      [&](double t) {
        inputs[problem.constants.size() + problem.predictors[0]] = t;
        model.set_parameters(inputs);
        return model.value(x);
      },
      across);
}

}  // namespace

void draw_fit(Script& script, const Job& job, const Outcome& result) {
  const FitProblem& problem = job.model()->problem();
  const DataTable& data = *problem.data;
  const Vector observed = problem.evaluate(problem.observed, result.x(), data);
  const Vector fitted = problem.evaluate(problem.fitted, result.x(), data);
  // With several predictors, the observations stand against the fitted values.
  const bool has_curve = problem.predictors.size() == 1;
  const Vector& places = has_curve ? data.columns[problem.predictors[0]] : fitted;
  Series points;
  for (std::size_t i = 0; i < data.rows; i += 1 + (data.rows - 1) / most_drawn_rows)
    points.push_back({places[i], observed[i], observed[i] - fitted[i]});
  const Range span = extent_of(points, 0);
  const Range across = padded(span, 0.03);
  const std::string label = has_curve ? data.names[problem.predictors[0]] : "fitted value";
  const std::string marks =
      fmt::format("with points pt 7 ps {} {}", points.size() > 300 ? 0.3 : 0.9, ink::point);

  script.panel(page::full, script.is_for_terminal() ? page::tall : Range{0.38, 0.91});
  draw_heading(
      script, job,
      outcome_words(
          result, fmt::format("{} {:.4g}", problem.is_weighted ? "chi-square" : "rss", result.fx)));
  script.axes(script.is_for_terminal() ? label : "", printable(job.model()->observed()));
  script.x_range(across);
  script.y_range(padded(extent_of(points, 1), 0.1));
  script.draw(points, "using 1:2 " + marks);
  script.draw(has_curve ? fitted_curve(problem, result.x(), span).points
                        : Series{{span.lo, span.lo}, {span.hi, span.hi}},
              fmt::format("with lines lw 2 {}", ink::curve));
  script.finish_panel();
  if (script.is_for_terminal()) return;

  script.panel(page::full, {0.11, 0.31});
  script.axes(label, "residual");
  script.x_range(across);
  const double reach = farthest_from_zero(extent_of(points, 2));
  script.y_range(padded({-reach, reach}, 0.1));
  if (std::isnormal(reach)) script.line("set ytics {:.1g}", reach * 0.7);
  script.draw({{across.lo, 0}, {across.hi, 0}}, fmt::format("with lines lw 2 {}", ink::curve));
  script.draw(points, "using 1:3 " + marks);
  script.finish_panel();
}

}  // namespace nadir
