// A line search: phi, the line of sufficient decrease, the acceptable steps, and the trials.
#include "plot/curve.hpp"
#include "plot/figures.hpp"

namespace nadir {
namespace {

/// The stretches where the method's own conditions hold, as x, bottom and top.
Series acceptable_steps(const Job& job, const Ray& ray, const Curve& phi, Range up) {
  const std::string_view method = job.method()->name;
  const double sign = orientation(job.options().goal);
  const double first_slope = sign * ray.first_slope;
  Series bands;
  Vector gradient(ray.direction.size());
  for (const std::vector<double>& point : phi.points) {
    if (point.empty()) continue;
    job.formula()->gradient(moved(job.options().from, point[0], ray.direction), gradient);
    const double slope = sign * dot(gradient, ray.direction);
    const bool decreases =
        sign * (point[1] - ray.first_value) <= job.options().line.mu1 * point[0] * first_slope;
    const bool weak = method == "weak-wolfe" || method == "hager-zhang";
    const bool flattens =
        slope >= ray.mu2 * first_slope && (weak || slope <= -ray.mu2 * first_slope);
    bands.push_back(decreases && (flattens || method == "backtracking")
                        ? std::vector{point[0], up.lo, up.hi}
                        : Vector());
  }
  return bands;
}

}  // namespace

void draw_line(Script& script, const Job& job, const Outcome& result, const Recorder& rows) {
  const Ray& ray = result.ray.value();
  Series all;
  Series outward;
  Series inward;
  for (const LineRow& row : rows.line) {
    all.push_back({row.step, row.phi, static_cast<double>(row.k)});
    if (row.k > 0)
      (row.stage == "bracket" || row.stage == "scan" ? outward : inward)
          .push_back({row.step, row.phi});
  }
  const double cap = job.options().line.max_step;
  const bool exact = result.method == "exact";
  double reach = exact && std::isfinite(cap)
                     ? cap
                     : std::min(cap, std::max(1.1 * extent_of(all, 0).hi, 2 * ray.step));
  if (result.verdict.ok() && !exact) reach = std::min(reach, 20 * ray.step);
  const Range across{0, reach > 0 && reach < 1e300 ? reach : 1};
  Curve phi{all, extent_of(all, 1)};
  std::sort(phi.points.begin(), phi.points.end(),
            [](const Vector& a, const Vector& b) { return a[0] < b[0]; });
  if (job.formula() != nullptr && !ray.direction.empty()) {
    phi = trace_curve(
        [&](double t) { return job.formula()->value(moved(job.options().from, t, ray.direction)); },
        across);
  }
  // A steep climb beyond the dip must not flatten the dip itself.
  const double depth = ray.first_value - phi.view.lo;
  const Range up = padded(
      {phi.view.lo, depth > 0 ? std::min(phi.view.hi, ray.first_value + 4 * depth) : phi.view.hi},
      0.1);

  script.panel(page::full, page::tall);
  draw_heading(script, job, outcome_words(result, fmt::format("t = {:.6g}", ray.step)));
  script.axes("step t", "φ(t)");
  script.x_range(padded(across, 0.01));
  script.y_range(up);
  if (job.formula() != nullptr && !script.is_for_terminal() && !exact && !ray.direction.empty()) {
    script.draw(acceptable_steps(job, ray, phi, up),
                fmt::format("using 1:2:3 with filledcurves fs transparent solid 0.15 noborder {}",
                            ink::answer),
                "acceptable steps");
  }
  draw_curve(script, job, phi);
  const double slope = job.options().line.mu1 * ray.first_slope;
  script.draw({{0, ray.first_value}, {across.hi, ray.first_value + slope * across.hi}},
              fmt::format("with lines dt 2 lw 1.5 {}", ink::faint), "sufficient decrease");
  script.draw(outward, fmt::format("with points pt 9 ps 1.6 {}", ink::second),
              exact ? "scan" : "bracket");
  script.draw(inward, fmt::format("with points pt 7 ps 1.2 {}", ink::point),
              result.method == "backtracking" || exact ? "trials" : "zoom");
  if (result.verdict.ok())
    script.draw({{ray.step, result.fx}},
                fmt::format("with points pt 6 ps 2.6 lw 2.5 {}", ink::answer), "step");
  draw_numbers(script, all, across, up);
  script.finish_panel();
}

}  // namespace nadir
