// A line search: phi, the line of sufficient decrease, the acceptable steps, and the trials.
#include "plot/close_ups.hpp"
#include "plot/figures.hpp"

namespace nadir {
namespace {

/// The stretches where the method's own conditions hold, as boxes of the height `up`.
Series acceptable_steps(const Job& job, const Ray& ray, const Curve& phi, Range up) {
  const std::string_view method = job.method()->name;
  const double sign = orientation(job.options().goal);
  const double first_slope = sign * ray.first_slope;
  std::vector<Range> stretches;
  bool is_inside = false;
  Vector gradient(ray.direction.size());
  for (const std::vector<double>& point : phi.points) {
    if (point.empty() || point[0] <= 0) continue;
    job.formula()->gradient(moved(job.options().from, point[0], ray.direction), gradient);
    const double slope = sign * dot(gradient, ray.direction);
    const bool decreases =
        sign * (point[1] - ray.first_value) <= job.options().line.mu1 * point[0] * first_slope;
    const bool weak = method == "weak-wolfe" || method == "hager-zhang";
    const bool flattens =
        slope >= ray.mu2 * first_slope && (weak || slope <= -ray.mu2 * first_slope);
    const bool is_long_enough = method == "goldstein"
                                    ? sign * (point[1] - ray.first_value) >=
                                          (1 - job.options().line.mu1) * point[0] * first_slope
                                    : flattens || method == "backtracking";
    const bool was_inside = std::exchange(is_inside, decreases && is_long_enough);
    if (is_inside && !was_inside) stretches.push_back({point[0], point[0]});
    if (is_inside) stretches.back().hi = point[0];
  }
  Series bands;
  for (const Range stretch : stretches) append(bands, outline(stretch, up));
  return bands;
}

/// The interval that a zoom took trial `k` from, which ends at the nearest earlier trials.
std::optional<Range> zoomed_interval(const std::vector<LineRow>& rows, std::size_t k) {
  Range between{0, infinity};
  for (const LineRow& earlier : std::span(rows).first(k)) {
    if (contains(between, earlier.step))
      (earlier.step < rows[k].step ? between.lo : between.hi) = earlier.step;
  }
  return rows[k].stage == "zoom" && is_bounded(between) ? std::optional(between) : std::nullopt;
}

/// The steps that each trial is about.
std::vector<Range> spans_of_trials(const std::vector<LineRow>& rows) {
  std::vector<Range> spans;
  spans.reserve(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k)
    spans.push_back(zoomed_interval(rows, k).value_or(Range{0, rows[k].step}));
  return spans;
}

/// What only a page has room for: each trial's interval, and its tangent if its slope is known.
void draw_each_trial(Picture& picture, const std::vector<LineRow>& rows) {
  const double reach = width(picture.current().x.range) / 10;
  const Range heights = heights_in_any_view(picture.current());
  Stepped intervals;
  Stepped tangents;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const LineRow& row = rows[k];
    if (row.slope) {
      tangents.add(k, {{row.step - reach, row.phi - reach * *row.slope},
                       {row.step + reach, row.phi + reach * *row.slope}});
    }
    if (const std::optional<Range> between = zoomed_interval(rows, k))
      intervals.add(k, outline(*between, heights));
  }
  picture.draw_passing(intervals, pen::area(ink::curve, 0.12), "interval");
  picture.draw_passing(tangents, pen::line(ink::second, 2), "tangent");
}

std::function<double(double)> along_ray(const Job& job, const Ray& ray) {
  return [&job, &ray](double t) {
    return t < 0 ? not_a_number : job.formula()->value(moved(job.options().from, t, ray.direction));
  };
}

}  // namespace

Curve phi_of(const Job& job, const Ray& ray, Series trials, Range across) {
  std::ranges::sort(trials, {}, [](const Vector& trial) { return trial[0]; });
  Curve phi = job.formula() != nullptr && !ray.direction.empty()
                  ? trace_curve(along_ray(job, ray), across)
                  : Curve{trials, extent_of(trials, 1)};
  // A steep climb beyond the dip must not flatten the dip itself.
  const double depth = ray.first_value - phi.view.lo;
  if (depth > 0) phi.view.hi = std::min(phi.view.hi, ray.first_value + 4 * depth);
  return phi;
}

void draw_line(Picture& picture, const Job& job, const Outcome& result, const Recorder& rows) {
  const Ray& ray = result.ray.value();
  Stepped trials;
  Stepped outward;
  Stepped inward;
  for (std::size_t i = 0; i < rows.line.size(); ++i) {
    const LineRow& row = rows.line[i];
    trials.add(i, {{row.step, row.phi, static_cast<double>(row.k)}});
    if (row.k > 0)
      (row.stage == "bracket" || row.stage == "scan" ? outward : inward)
          .add(i, {{row.step, row.phi}});
  }
  const Series& all = trials.points;
  const double cap = job.options().line.max_step;
  const bool exact = result.method == "exact";
  double reach = exact && std::isfinite(cap)
                     ? cap
                     : std::min(cap, std::max(1.1 * extent_of(all, 0).hi, 2 * ray.step));
  if (result.verdict.ok() && !exact) reach = std::min(reach, 20 * ray.step);
  const Range across{0, reach > 0 && reach < largest_drawn ? reach : 1};
  Curve phi = phi_of(job, ray, all, across);
  const bool has_formula = job.formula() != nullptr && !ray.direction.empty();
  const Range up = padded(phi.view, 0.1);

  picture.panel(page::full, page::tall);
  draw_heading(picture, job, outcome_words(result, fmt::format("t = {:.6g}", ray.step)));
  picture.axes("step t", "φ(t)");
  picture.x_range(padded(across, 0.01));
  picture.y_range(up);
  if (has_formula && picture.is_for_page())
    add_close_ups(picture.current(), phi, along_ray(job, ray), spans_of_trials(rows.line));
  if (has_formula && !exact) {
    picture.draw(acceptable_steps(job, ray, phi, heights_in_any_view(picture.current())),
                 pen::area(ink::answer, 0.15), "acceptable steps");
  }
  draw_curve(picture, job, phi);
  draw_each_trial(picture, rows.line);
  const double slope = job.options().line.mu1 * ray.first_slope;
  const double end = std::max(across.hi, extent_of(phi.points, 0).hi);
  picture.draw({{0, ray.first_value}, {end, ray.first_value + slope * end}},
               pen::line(ink::faint, 1.5, Dash::dashed), "sufficient decrease");
  if (result.method == "goldstein") {
    picture.draw({{0, ray.first_value}, {end, ray.first_value + (ray.first_slope - slope) * end}},
                 pen::line(ink::faint, 1.5, Dash::dotted), "too short below");
  }
  picture.draw_growing(outward, pen::marks(ink::second, Mark::triangle, 1.6),
                       exact ? "scan" : "bracket");
  picture.draw_growing(inward, pen::marks(ink::point, Mark::dot, 1.2),
                       result.method == "backtracking" || exact ? "trials" : "zoom");
  if (result.verdict.ok())
    picture.draw({{ray.step, result.fx}}, pen::marks(ink::answer, Mark::ring, 2.6), "step");
  draw_numbers(picture, trials, across, up);
}

}  // namespace nadir
