// A fit: the data and the curve, with the residuals beneath.
#include "base/text.hpp"
#include "plot/curve.hpp"
#include "plot/figures.hpp"

namespace nadir {
namespace {

constexpr std::size_t most_drawn_rows = 5000;
constexpr double band_opacity = 0.2;

/// A model that reads one column of numbers, for one group of rows.
class FittedCurve {
 public:
  /// The group is that of a row.
  FittedCurve(const FitProblem& problem, const Outcome& result, std::size_t row)
      : result_(result),
        model_(problem.fitted),
        inputs_(problem.constants),
        place_(inputs_.size() + problem.predictors[0]) {
    for (const Vector& column : problem.data->columns) inputs_.push_back(column[row]);
  }

  Series line(Range across) {
    return trace_curve([&](double t) { return at(t).value(result_.x()); }, across).points;
  }

  /// The outline of the curve's confidence intervals, as far as it is linear in the parameters.
  Series band(Range across) {
    constexpr int intervals = 200;
    Series upper;
    Series lower;
    Vector slopes(result_.x().size());
    for (int i = 0; i <= intervals; ++i) {
      const double t = std::lerp(across.lo, across.hi, static_cast<double>(i) / intervals);
      const double value = at(t).gradient(result_.x(), slopes);
      const double reach = margin(slopes);
      if (!std::isfinite(value + reach)) continue;
      upper.push_back({t, value + reach});
      lower.push_back({t, value - reach});
    }
    upper.insert(upper.end(), lower.rbegin(), lower.rend());
    return upper;
  }

 private:
  Evaluator& at(double t) {
    inputs_[place_] = t;
    model_.set_parameters(inputs_);
    return model_;
  }

  [[nodiscard]] double margin(const Vector& slopes) const {
    const Vector& margins = result_.margins;
    const std::size_t n = margins.size();
    double square = 0;
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j)
        square += slopes[i] * margins[i] * result_.correlation[i * n + j] * margins[j] * slopes[j];
    }
    return square < 0 ? 0 : std::sqrt(square);
  }

  const Outcome& result_;
  Evaluator model_;
  Vector inputs_;
  std::size_t place_;
};

/// The rows that share a curve.
struct DrawnGroup {
  std::string title;
  std::size_t first_row;
  Series points, residuals;
};

std::string group_title(const DataTable& data, std::size_t row) {
  Names labels;
  for (std::size_t j = 0; j < data.names.size(); ++j) {
    if (const Grouping* groups = data.grouping(data.names[j]))
      labels.push_back(printable(groups->labels[static_cast<std::size_t>(data.columns[j][row])]));
  }
  return joined(labels);
}

}  // namespace

void draw_fit(Picture& picture, const Job& job, const Outcome& result) {
  const FitProblem& problem = job.model()->problem();
  const DataTable& data = *problem.data;
  const Vector observed = problem.evaluate(problem.observed, result.x(), data);
  const Vector fitted = problem.evaluate(problem.fitted, result.x(), data);
  // With several predictors, the observations stand against the fitted values.
  const bool has_curve = problem.predictors.size() == 1;
  const bool is_implicit = job.model()->is_implicit();
  const Vector& places = has_curve || (is_implicit && !problem.predictors.empty())
                             ? data.columns[problem.predictors[0]]
                             : fitted;
  Series points;
  Series residuals;
  std::vector<DrawnGroup> groups;
  for (std::size_t i = 0; i < data.rows; i += 1 + (data.rows - 1) / most_drawn_rows) {
    points.push_back({places[i], observed[i]});
    residuals.push_back({places[i], job.model()->residual(observed[i], fitted[i])});
    const std::string title = group_title(data, i);
    auto group = std::ranges::find(groups, title, &DrawnGroup::title);
    if (group == groups.end()) group = groups.insert(group, {title, i, {}, {}});
    group->points.push_back(points.back());
    group->residuals.push_back(residuals.back());
  }
  const Range span = extent_of(points, 0);
  const Range across = padded(span, 0.03);
  const std::string label = &places == &fitted ? "fitted value" : data.names[problem.predictors[0]];
  const auto colour = [&](std::size_t i, Colour alone) {
    return groups.size() > 1 ? pen::nth(i).colour : alone;
  };
  const auto marks = [&](std::size_t i) {
    return pen::marks(colour(i, ink::point), groups.size() > 1 ? pen::nth(i).mark : Mark::dot,
                      points.size() > 300 ? 0.3 : 0.9);
  };
  // With parameters on both sides nothing is observed, and the residuals are all there is to show.
  const bool is_alone = picture.is_for_terminal() || is_implicit;
  const Range width = groups.size() > 1 ? Range{page::full.lo, 0.82} : page::full;

  picture.panel(width, is_alone ? page::tall : Range{0.38, 0.91});
  draw_heading(
      picture, job,
      outcome_words(
          result, fmt::format("{} {:.4g}", problem.is_weighted ? "chi-square" : "rss", result.fx)));
  if (!is_implicit) {
    picture.axes(is_alone ? label : "", printable(job.model()->observed()));
    picture.x_range(across);
    picture.y_range(padded(extent_of(points, 1), 0.1));
    picture.current().key = KeyPlace::right;
    for (std::size_t i = 0; i < groups.size(); ++i) {
      std::optional<FittedCurve> curve;
      if (has_curve) curve.emplace(problem, result, groups[i].first_row);
      const Series band = curve && result.verdict.ok() ? curve->band(span) : Series();
      if (!band.empty()) picture.draw(band, pen::area(colour(i, ink::curve), band_opacity));
      picture.draw(groups[i].points, marks(i), groups[i].title);
      if (curve) picture.draw(curve->line(span), pen::line(colour(i, ink::curve), 2));
    }
    if (!has_curve)
      picture.draw({{span.lo, span.lo}, {span.hi, span.hi}}, pen::line(ink::curve, 2));
    if (is_alone) return;
    picture.panel(width, {0.11, 0.31});
  }
  picture.axes(label, "residual");
  picture.x_range(across);
  const double reach = farthest_from_zero(extent_of(residuals, 1));
  picture.y_range(padded({-reach, reach}, 0.1));
  picture.draw({{across.lo, 0}, {across.hi, 0}}, pen::line(ink::curve, 2));
  for (std::size_t i = 0; i < groups.size(); ++i) picture.draw(groups[i].residuals, marks(i));
}

}  // namespace nadir
