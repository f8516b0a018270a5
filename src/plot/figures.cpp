// The figures of one panel: a proof, a curve and a sweep.
#include "plot/figures.hpp"

#include <map>
#include <set>

#include "base/text.hpp"
#include "plot/contours.hpp"
#include "plot/curve.hpp"

namespace nadir {

namespace {

void draw_marks(Script& script, const std::map<std::string_view, Series>& marks) {
  for (const auto& [kind, points] : marks) {
    const std::string look = kind == "maximum" ? fmt::format("pt 9 ps 2 {}", ink::answer)
                             : kind == "minimum" || kind == "root" || kind == "solution"
                                 ? fmt::format("pt 7 ps 1.5 {}", ink::point)
                                 : fmt::format("pt 13 ps 1.8 {}", ink::second);
    script.draw(points, "with points " + look, kind);
  }
}

void draw_proof_heading(Script& script, const Job& job, const Outcome& result,
                        std::string_view noun) {
  const Coverage& coverage = result.coverage.value();
  draw_heading(
      script, job,
      fmt::format("{}, {}", counted(coverage.found, noun),
                  coverage.is_complete ? "proved complete" : name_of(result.verdict.status())));
}

void draw_box_proof(Script& script, const Job& job, const Outcome& result) {
  const bool roots = job.options().goal == Goal::root;
  const Coverage& coverage = result.coverage.value();
  std::map<std::string_view, Series> marks = {{"singular", coverage.singular}};
  for (const ResultRow& row : std::span(result.rows).first(coverage.found))
    marks[roots ? "solution" : point_name(row.point)].push_back(row.x);
  script.panel(page::map, page::tall);
  draw_proof_heading(script, job, result, roots ? "solution" : "point");
  draw_map_of(script, job, {job.options().bounds.of(0), job.options().bounds.of(1)}, {});
  Series open;
  for (const std::vector<Range>& box : coverage.open) {
    const auto [left, right] = box[0];
    const auto [low, high] = box[1];
    open.insert(open.end(),
                {{left, low}, {right, low}, {right, high}, {left, high}, {left, low}, {}});
  }
  script.draw(open, fmt::format("with lines dt 2 lw 2 {}", ink::faint), "left open");
  draw_marks(script, marks);
  script.finish_panel();
}

void draw_interval_proof(Script& script, const Job& job, const Outcome& result) {
  const bool roots = job.options().goal == Goal::root;
  std::map<std::string_view, Series> marks;
  const Coverage& coverage = result.coverage.value();
  Series all;
  Vector xs;
  for (const ResultRow& point : std::span(result.rows).first(coverage.found)) {
    marks[point.proof == Proof::possible && roots ? "possible root"
          : roots                                 ? "root"
                                                  : point_name(point.point)]
        .push_back({point.x[0], point.fx});
    all.push_back({point.x[0], point.fx});
    xs.push_back(point.x[0]);
  }
  const Range domain = job.options().domain;
  const Range around = padded(extent_of(all, 0), 0.5);
  const Range across{domain.lo > -1e300 ? domain.lo : std::min(around.lo, domain.hi - 1),
                     domain.hi < 1e300 ? domain.hi : std::max(around.hi, domain.lo + 1)};
  const Curve curve = curve_of(job, across, xs);
  const Range up = padded(covering(curve.view, roots ? Range{0, 0} : extent_of(all, 1)), 0.08);

  script.panel(page::full, page::tall);
  draw_proof_heading(script, job, result, roots ? "root" : "point");
  script.axes(job.variables()[0], fmt::format("f({})", job.variables()[0]));
  script.x_range(padded(across, 0.01));
  script.y_range(up);
  Series open;
  for (std::size_t i = 0; i < coverage.open.size() && !script.is_for_terminal(); ++i) {
    const Range region = coverage.open[i][0];
    open.insert(open.end(), {{region.lo, up.lo, up.hi}, {region.hi, up.lo, up.hi}, {}});
  }
  script.draw(open,
              fmt::format("using 1:2:3 with filledcurves fs transparent solid 0.25 {}", ink::faint),
              "left open");
  Series singular;
  for (const Vector& x : coverage.singular)
    singular.insert(singular.end(), {{x[0], up.lo}, {x[0], up.hi}, {}});
  script.draw(singular, fmt::format("with lines dt 3 lw 1.5 {}", ink::faint), "singular");
  if (roots)
    script.draw({{across.lo, 0}, {across.hi, 0}}, fmt::format("with lines {}", ink::faint));
  draw_curve(script, job, curve);
  draw_marks(script, marks);
  script.finish_panel();
}

void draw_values(Script& script, const Job& job, const Recorder& rows) {
  if (job.variables().size() == 2) {
    const Vector& at = job.options().from;
    const double reach = std::max(2.0, largest_component(at));
    script.panel(page::map, page::tall);
    draw_heading(script, job, "");
    draw_map(script, job, {{at[0] - reach, at[1] - reach}, {at[0] + reach, at[1] + reach}},
             page::map, true);
    script.draw({at}, fmt::format("with points pt 7 ps 1.4 {}", ink::point), "--at");
    return script.finish_panel();
  }
  const Range listed = extent_of(rows.points, 0);
  const Range across = job.problem().has_interval ? job.options().domain : padded(listed, 0.2);
  script.panel(page::full, page::tall);
  draw_heading(script, job, "");
  script.axes(job.variables()[0], fmt::format("f({})", job.variables()[0]));
  const Curve curve = curve_of(job, across);
  script.x_range(padded(across, 0.01));
  script.y_range(padded(curve.view, 0.08));
  draw_curve(script, job, curve);
  if (rows.points.size() <= 60)
    script.draw(rows.points, fmt::format("with points pt 7 ps 1 {}", ink::point));
  script.finish_panel();
}

}  // namespace

void draw_run(Script& script, Figure figure, const Job& job, const Outcome& outcome,
              const Recorder& rows) {
  switch (figure) {
    case Figure::values: return draw_values(script, job, rows);
    case Figure::iterates: return draw_scalar(script, job, outcome, rows);
    case Figure::line: return draw_line(script, job, outcome, rows);
    case Figure::path: return draw_descent(script, job, outcome, rows);
    case Figure::fit: return draw_fit(script, job, outcome);
    case Figure::points_on_curve: return draw_interval_proof(script, job, outcome);
    case Figure::points_on_map: return draw_box_proof(script, job, outcome);
  }
}

void draw_sweep(Script& script, const Job& job, const Names& parameters, std::string_view answer,
                const std::vector<SweepPoint>& points) {
  // The parameter with the most values runs along the axis, and the others tell the curves apart.
  std::size_t axis = 0;
  for (std::size_t i = 0, most = 0; i < parameters.size(); ++i) {
    std::set<double> values;
    for (const SweepPoint& point : points) values.insert(point.parameters[i]);
    if (values.size() >= most) axis = i;
    most = std::max(most, values.size());
  }
  std::map<Vector, Series> curves;
  Series all;
  for (const SweepPoint& point : points) {
    all.push_back({point.parameters[axis], point.answer});
    Vector others = point.parameters;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(axis));
    curves[others].push_back(all.back());
  }
  const Range up = padded(extent_of(all, 1), 0.08);
  script.panel(page::full, page::tall);
  draw_heading(script, job, "");
  script.axes(parameters[axis], answer);
  script.x_range(padded(extent_of(all, 0), 0.02));
  script.y_range(up);
  const bool scattered = curves.size() > 12 || job.kind().traits.lists_points;
  if (scattered) script.draw(all, fmt::format("with points pt 7 ps 0.5 {}", ink::curve));
  std::size_t index = 1;
  for (auto& [others, curve] : curves) {
    if (scattered) break;
    std::stable_sort(curve.begin(), curve.end(),
                     [](const Vector& a, const Vector& b) { return a[0] < b[0]; });
    Series joined_up;  // a jump from one solution to another is no line
    for (const Vector& point : curve) {
      if (!joined_up.empty() && curve.size() > 20 &&
          std::abs(point[1] - joined_up.back()[1]) > width(up) / 5)
        joined_up.emplace_back();
      joined_up.push_back(point);
    }
    Names title;
    for (std::size_t i = 0; i < others.size(); ++i)
      title.push_back(fmt::format("{} = {:g}", parameters[i < axis ? i : i + 1], others[i]));
    script.draw(joined_up,
                fmt::format("with linespoints lw 2 ps {} {}", curve.size() > 60 ? 0.4 : 0.9,
                            ink::nth(index++)),
                joined(title));
  }
  script.finish_panel();
}

}  // namespace nadir
