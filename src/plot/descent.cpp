// A descent: contours and the path in two variables, and the convergence in any number.
#include <array>

#include "plot/curve.hpp"
#include "plot/figures.hpp"

namespace nadir {
namespace {

constexpr std::size_t grid_size = 121;

/// Levels that part the picture into bands of equal area, and closer ones about the best value.
Vector contour_levels(Vector values, double sign) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  std::sort(values.begin(), values.end(),
            [sign](double a, double b) { return sign * a < sign * b; });
  Vector levels;
  for (int i = 1; i < 16 && !values.empty(); ++i) {
    levels.push_back(values[static_cast<std::size_t>(std::pow(i / 16.0, 1.8) *
                                                     static_cast<double>(values.size()))]);
  }
  return levels;
}

/// Marching squares: a segment across each cell whose edges the level crosses.
Series contours(const Job& job, Range across, Range up) {
  const auto place = [](Range range, std::size_t i) {
    return part_way(range.lo, range.hi, static_cast<double>(i) / (grid_size - 1));
  };
  Vector values;
  for (std::size_t at = 0; at < grid_size * grid_size; ++at) {
    values.push_back(
        job.formula()->value(std::array{place(across, at % grid_size), place(up, at / grid_size)}));
  }
  Series segments;
  for (const double level : contour_levels(values, orientation(job.options().goal))) {
    for (std::size_t at = 0; at + grid_size + 1 < values.size(); ++at) {
      if (at % grid_size == grid_size - 1) continue;
      const std::array corners = {at, at + 1, at + 1 + grid_size, at + grid_size, at};
      int crossings = 0;
      for (std::size_t edge = 0; edge < 4; ++edge) {
        const std::size_t a = corners[edge];
        const std::size_t b = corners[edge + 1];
        if ((values[a] < level) == (values[b] < level)) continue;
        const double t = (level - values[a]) / (values[b] - values[a]);
        segments.push_back({part_way(place(across, a % grid_size), place(across, b % grid_size), t),
                            part_way(place(up, a / grid_size), place(up, b / grid_size), t)});
        if (++crossings % 2 == 0) segments.emplace_back();
      }
    }
  }
  return segments;
}

void draw_path(Script& script, const Job& job, const DescentResult& result, const Recorder& rows) {
  Series path;
  for (const Recorder::DescentStep& step : rows.descent)
    path.push_back({step.x[0], step.x[1], static_cast<double>(path.size())});
  Range across = padded(extent_of(path, 0), 0.25);
  Range up = padded(extent_of(path, 1), 0.25);
  // A straight path should not make a sliver of a map.
  if (width(up) < width(across) / 3)
    up = padded(
        {halfway(up.lo, up.hi) - width(across) / 6, halfway(up.lo, up.hi) + width(across) / 6}, 0);
  if (width(across) < width(up) / 3)
    across = padded({halfway(across.lo, across.hi) - width(up) / 6,
                     halfway(across.lo, across.hi) + width(up) / 6},
                    0);
  script.axes(job.variables()[0], job.variables()[1]);
  script.x_range(across);
  script.y_range(up);
  if (job.formula() != nullptr && !script.is_for_terminal())
    script.draw(contours(job, across, up), "with lines lw 1 lc rgb '#7FB2D6'");
  script.draw(path, fmt::format("using 1:2 with linespoints pt 7 ps 0.8 lw 2 {}", ink::point),
              "path");
  if (result.verdict.ok())
    script.draw({result.x}, fmt::format("with points pt 6 ps 2.4 lw 2.5 {}", ink::answer),
                "answer");
  path.resize(std::min<std::size_t>(path.size(), 5));
  draw_numbers(script, path, across, up);
  script.finish_panel();
}

void draw_progress(Script& script, const DescentResult& result, const Recorder& rows) {
  Series gradients;
  Series gaps;
  for (std::size_t i = 0; i < rows.descent.size(); ++i) {
    const Recorder::DescentStep& step = rows.descent[i];
    if (step.gradient_norm > 0) gradients.push_back({static_cast<double>(i), step.gradient_norm});
    if (step.fx != result.fx)
      gaps.push_back({static_cast<double>(i), std::abs(step.fx - result.fx)});
  }
  const std::string_view marks = rows.descent.size() > 100 ? "lines" : "linespoints ps 0.8";
  script.axes("iteration k", "");
  script.x_range({0, std::max(1.0, static_cast<double>(rows.descent.size()) - 1)});
  if (rows.descent.size() < 8) script.line("set xtics 1");
  script.log_y_for({&gradients, &gaps});
  script.draw(gaps,
              fmt::format("with {} lw 2 {}{}", marks, ink::point, marks == "lines" ? "" : " pt 7"),
              "|f − final f|");
  script.draw(gradients,
              fmt::format("with {} lw 2 {}{}", marks, ink::curve, marks == "lines" ? "" : " pt 5"),
              "|gradient|");
  script.finish_panel();
}

}  // namespace

void draw_descent(Script& script, const Job& job, const DescentResult& result,
                  const Recorder& rows) {
  const bool has_map = job.variables().size() == 2;
  script.panel(has_map ? page::left : page::full, page::tall);
  draw_heading(script, job,
               fmt::format("{} by {}",
                           result.verdict.ok() ? fmt::format("f = {:.8g}", result.fx)
                                               : std::string(name_of(result.verdict.status())),
                           job.method_name()));
  if (has_map) {
    draw_path(script, job, result, rows);
    if (script.is_for_terminal()) return;
    script.panel(page::right, page::tall);
  }
  draw_progress(script, result, rows);
}

}  // namespace nadir
