// The figures of one panel: a proof, a curve and a sweep.
#include "plot/figures.hpp"

#include <map>
#include <set>

#include "base/text.hpp"
#include "plot/basins.hpp"
#include "plot/contours.hpp"
#include "plot/curve.hpp"

namespace nadir {

namespace {

void draw_marks(Picture& picture, const std::map<std::string_view, Series>& marks) {
  for (const auto& [kind, points] : marks) {
    const Pen pen = kind == "maximum" ? pen::marks(ink::answer, Mark::triangle, 2)
                    : kind == "minimum" || kind == "root" || kind == "solution"
                        ? pen::marks(ink::point, Mark::dot, 1.5)
                        : pen::marks(ink::second, Mark::diamond, 1.8);
    picture.draw(points, pen, kind);
  }
}

void draw_proof_heading(Picture& picture, const Job& job, const Outcome& result,
                        std::string_view noun) {
  const Coverage& coverage = result.coverage.value();
  // Under constraints or in whole numbers, one optimum stands for any that tie with it.
  if (job.has_constraints() || !job.options().whole.empty())
    return draw_heading(picture, job,
                        result.verdict.ok() ? "proved global" : name_of(result.verdict.status()));
  draw_heading(
      picture, job,
      fmt::format("{}, {}", counted(coverage.found, noun),
                  coverage.is_complete ? "proved complete" : name_of(result.verdict.status())));
}

void draw_box_proof(Picture& picture, const Job& job, const Outcome& result) {
  const bool roots = job.options().goal == Goal::root;
  const Coverage& coverage = result.coverage.value();
  std::map<std::string_view, Series> marks = {{"singular", coverage.singular}};
  for (const ResultRow& row : std::span(result.rows).first(coverage.found))
    marks[roots ? "solution" : point_name(row.point)].push_back(row.x);
  picture.panel(page::map, page::tall);
  draw_proof_heading(picture, job, result, roots ? "solution" : "point");
  const auto view = [&](std::size_t i) {
    const Range side = job.options().bounds.of(i);
    const double x = confine(result.x().empty() ? 0 : result.x()[i], side);
    const double reach = 2 * std::max(std::abs(x), 1.0);
    return Range{std::isfinite(side.lo) ? side.lo : x - reach,
                 std::isfinite(side.hi) ? side.hi : x + reach};
  };
  draw_map_of(picture, job, {view(0), view(1)}, {});
  Series open;
  for (const std::vector<Range>& box : coverage.open) append(open, outline(box[0], box[1]));
  picture.draw(open, pen::line(ink::faint, 2, Dash::dashed), "left open");
  draw_marks(picture, marks);
}

void draw_interval_proof(Picture& picture, const Job& job, const Outcome& result) {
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
  const Range across{domain.lo > -largest_drawn ? domain.lo : std::min(around.lo, domain.hi - 1),
                     domain.hi < largest_drawn ? domain.hi : std::max(around.hi, domain.lo + 1)};
  const Curve curve = curve_of(job, across, xs);
  const Range up = padded(covering(curve.view, roots ? Range{0, 0} : extent_of(all, 1)), 0.08);

  picture.panel(page::full, page::tall);
  draw_proof_heading(picture, job, result, roots ? "root" : "point");
  picture.axes(job.variables()[0], fmt::format("f({})", job.variables()[0]));
  picture.x_range(padded(across, 0.01));
  picture.y_range(up);
  Series open;
  for (const std::vector<Range>& box : coverage.open)
    append(open, outline({confine(box[0].lo, across), confine(box[0].hi, across)}, up));
  picture.draw(open, pen::area(ink::faint, 0.25), "left open");
  Series singular;
  for (const Vector& x : coverage.singular)
    singular.insert(singular.end(), {{x[0], up.lo}, {x[0], up.hi}, {}});
  picture.draw(singular, pen::line(ink::faint, 1.5, Dash::dotted), "singular");
  if (roots) picture.draw({{across.lo, 0}, {across.hi, 0}}, pen::line(ink::faint));
  draw_curve(picture, job, curve);
  draw_marks(picture, marks);
}

void draw_values(Picture& picture, const Job& job, const Recorder& rows) {
  if (job.variables().size() == 2) {
    const Vector& at = job.options().from;
    const double reach = std::max(2.0, largest_component(at));
    picture.panel(page::map, page::tall);
    draw_heading(picture, job, "");
    if (const Bounds& grid = job.options().bounds; grid.exist())
      return draw_map_of(picture, job, {grid.of(0), grid.of(1)}, {}, true);
    draw_map(picture, job, {{at[0] - reach, at[1] - reach}, {at[0] + reach, at[1] + reach}},
             page::map, true);
    picture.draw({at}, pen::marks(ink::point, Mark::dot, 1.4), "--at");
    return;
  }
  const Range listed = extent_of(rows.points, 0);
  const Range across = job.problem().has_interval ? job.options().domain : padded(listed, 0.2);
  picture.panel(page::full, page::tall);
  draw_heading(picture, job, "");
  picture.axes(job.variables()[0], fmt::format("f({})", job.variables()[0]));
  const Curve curve = curve_of(job, across);
  picture.x_range(padded(across, 0.01));
  picture.y_range(padded(curve.view, 0.08));
  draw_curve(picture, job, curve);
  if (rows.points.size() <= 60) picture.draw(rows.points, pen::marks(ink::point));
}

}  // namespace

void draw_run(Picture& picture, Figure figure, const Job& job, const Outcome& outcome,
              const Recorder& rows) {
  switch (figure) {
    case Figure::values: return draw_values(picture, job, rows);
    case Figure::iterates: return draw_scalar(picture, job, outcome, rows);
    case Figure::line: return draw_line(picture, job, outcome, rows);
    case Figure::path: return draw_descent(picture, job, outcome, rows);
    case Figure::fit: return draw_fit(picture, job, outcome);
    case Figure::points_on_curve: return draw_interval_proof(picture, job, outcome);
    case Figure::points_on_map: return draw_box_proof(picture, job, outcome);
  }
}

void draw_sweep(Picture& picture, const Job& job, const Names& parameters, std::string_view answer,
                const std::vector<SweepPoint>& points) {
  if (const Landings landings = landings_of(job, points); shows_basins(job, parameters, landings)) {
    draw_heading(picture, job, landings.method);
    return draw_basins(picture, job, {landings});
  }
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
  picture.panel(page::full, page::tall);
  draw_heading(picture, job, "");
  picture.axes(parameters[axis], answer);
  picture.x_range(padded(extent_of(all, 0), 0.02));
  picture.y_range(up);
  constexpr std::size_t most_curves = 12;
  if (curves.size() > most_curves || job.kind().traits.lists_points)
    return picture.draw(all, pen::marks(ink::curve, Mark::dot, 0.5));
  std::size_t index = 1;
  for (auto& [others, curve] : curves) {
    std::ranges::stable_sort(curve, {}, [](const Vector& point) { return point[0]; });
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
    Pen pen = pen::nth(index++);
    pen.size = curve.size() > 60 ? 0.4 : 0.9;
    picture.draw(joined_up, pen, joined(title));
  }
}

}  // namespace nadir
