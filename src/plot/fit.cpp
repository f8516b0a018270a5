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

void draw_fit(Picture& picture, const Job& job, const Outcome& result) {
  const FitProblem& problem = job.model()->problem();
  const DataTable& data = *problem.data;
  const Vector observed = problem.evaluate(problem.observed, result.x(), data);
  const Vector fitted = problem.evaluate(problem.fitted, result.x(), data);
  // With several predictors, the observations stand against the fitted values.
  const bool has_curve = problem.predictors.size() == 1;
  const Vector& places = has_curve ? data.columns[problem.predictors[0]] : fitted;
  Series points;
  Series residuals;
  for (std::size_t i = 0; i < data.rows; i += 1 + (data.rows - 1) / most_drawn_rows) {
    points.push_back({places[i], observed[i]});
    residuals.push_back({places[i], observed[i] - fitted[i]});
  }
  const Range span = extent_of(points, 0);
  const Range across = padded(span, 0.03);
  const std::string label = has_curve ? data.names[problem.predictors[0]] : "fitted value";
  const Pen marks = pen::marks(ink::point, Mark::dot, points.size() > 300 ? 0.3 : 0.9);

  picture.panel(page::full, picture.is_for_terminal() ? page::tall : Range{0.38, 0.91});
  draw_heading(
      picture, job,
      outcome_words(
          result, fmt::format("{} {:.4g}", problem.is_weighted ? "chi-square" : "rss", result.fx)));
  picture.axes(picture.is_for_terminal() ? label : "", printable(job.model()->observed()));
  picture.x_range(across);
  picture.y_range(padded(extent_of(points, 1), 0.1));
  picture.draw(points, marks);
  picture.draw(has_curve ? fitted_curve(problem, result.x(), span).points
                         : Series{{span.lo, span.lo}, {span.hi, span.hi}},
               pen::line(ink::curve, 2));
  if (picture.is_for_terminal()) return;

  picture.panel(page::full, {0.11, 0.31});
  picture.axes(label, "residual");
  picture.x_range(across);
  const double reach = farthest_from_zero(extent_of(residuals, 1));
  picture.y_range(padded({-reach, reach}, 0.1));
  picture.draw({{across.lo, 0}, {across.hi, 0}}, pen::line(ink::curve, 2));
  picture.draw(residuals, marks);
}

}  // namespace nadir
