// A solve in one variable: f with the iterates, the intervals beneath, and the convergence beside.
#include "plot/close_ups.hpp"
#include "plot/constructions.hpp"
#include "plot/figures.hpp"

namespace nadir {
namespace {

using Rows = std::vector<ScalarRow>;

/// The domain if it is bounded, and else the first iterates, before any run away.
Range window(const Job& job, const Outcome& result, const Rows& rows) {
  const Range domain = job.options().domain;
  if (is_bounded(domain) && width(domain) < largest_drawn)
    return width(domain) > 0 ? domain : padded(domain, 0);
  Series xs;
  for (std::size_t k = 0; k < rows.size() && k < (result.verdict.is_done() ? 40U : 4U); ++k)
    xs.push_back({rows[k].x});
  if (result.verdict.ok()) xs.push_back({result.x()[0]});
  const Range wide = padded(extent_of(xs, 0), 0.2);
  return {std::max(wide.lo, domain.lo), std::min(wide.hi, domain.hi)};
}

/// With the intervals that the table shows, which for some methods are those of the row before.
Rows as_in_table(const Job& job, Rows rows) {
  if (std::ranges::none_of(job.kind().trace_columns(), &Column::lags)) return rows;
  for (std::size_t k = rows.size(); k-- > 1;) {
    if (rows[k - 1].interval) rows[k].interval = rows[k - 1].interval;
  }
  return rows;
}

/// A sectioning method's best point seldom moves, so its work shows in its probes. Each has the
/// number of the first row of the table that holds it.
Stepped probes_of(const Rows& rows) {
  Stepped probes;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const ScalarRow& row = rows[k];
    for (std::size_t i = 0; row.probes && i < row.probes->size(); ++i) {
      const Point probe = (*row.probes)[i];
      if (std::ranges::none_of(probes.points,
                               [&](const Vector& known) { return known[0] == probe.x; }))
        probes.add(k, {{probe.x, probe.y, static_cast<double>(row.k)}});
    }
  }
  return probes;
}

/// y = g(x) and y = x, with the iterates stepping between them.
void draw_cobweb(Picture& picture, const Job& job, const Outcome& result, const Rows& rows,
                 Range across) {
  const Curve curve =
      trace_curve([&](double x) { return job.formula()->fixed_point_image(x); }, across);
  const Range up = padded(across, 0.02);
  const std::string& variable = job.variables()[0];
  picture.axes(variable, fmt::format("g({})", variable));
  picture.y_range(up);
  picture.draw({{across.lo, across.lo}, {across.hi, across.hi}}, pen::line(ink::faint),
               "y = " + variable);
  draw_curve(picture, job, curve, "g");
  Stepped web;
  Stepped iterates;
  for (std::size_t k = 0; k + 1 < rows.size(); ++k) {
    web.add(k, {{rows[k].x, rows[k].x}, {rows[k].x, rows[k + 1].x}});
    iterates.add(k, {{rows[k].x, rows[k + 1].x, static_cast<double>(rows[k].k)}});
  }
  picture.draw_growing(web, pen::line(ink::second, 1.6), "steps");
  picture.draw_growing(iterates, pen::marks(ink::point));
  if (result.verdict.ok()) draw_answer(picture, {result.x()[0], result.x()[0]});
  draw_numbers(picture, iterates, across, up);
}

/// The x that each step covers: its construction, or else its interval, or else its move.
std::vector<Range> spans_of(const Rows& rows, const Constructions& drawn) {
  std::vector<Series> lines(rows.size());
  for (std::size_t i = 0; i < drawn.lines.points.size(); ++i)
    lines[drawn.lines.steps[i]].push_back(drawn.lines.points[i]);
  std::vector<Range> spans;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const Range move = spanning(rows[k].x, rows[k > 0 ? k - 1 : 0].x);
    spans.push_back(lines[k].empty() ? rows[k].interval.value_or(move) : extent_of(lines[k], 0));
  }
  return spans;
}

/// What only a page has room for: each row's interval, and a frame on each of its probes.
void draw_each_row(Picture& picture, const Rows& rows) {
  const Range up = heights_in_any_view(picture.current());
  Stepped intervals;
  Stepped probes;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const ScalarRow& row = rows[k];
    if (row.interval) intervals.add(k, outline(*row.interval, up));
    for (std::size_t i = 0; row.probes && i < row.probes->size(); ++i)
      probes.add(k, {{(*row.probes)[i].x, (*row.probes)[i].y}});
  }
  picture.draw_passing(intervals, pen::area(ink::curve, 0.12), "interval");
  picture.draw_passing(probes, pen::marks(ink::point, Mark::open_square, 2.2), "compared");
}

void draw_function(Picture& picture, const Job& job, const Outcome& result, const Rows& rows,
                   Range across) {
  const bool root = job.options().goal == Goal::root;
  const Range domain = job.options().domain;
  Curve curve = curve_of(job, domain.lo == domain.hi && is_bounded(domain) ? domain : across,
                         {result.x()[0]});
  Range view = curve.view;
  if (root) view = covering(view, {0, 0});
  if (result.verdict.ok()) view = covering(view, {result.fx, result.fx});
  const Rows listed = as_in_table(job, rows);
  const Constructions drawn = constructions(job, rows, picture.is_for_page());
  const Range near = padded(view, 0.5);
  for (const Vector& vertex : drawn.vertices.points) {
    if (contains(near, vertex[1])) view = covering(view, {vertex[1], vertex[1]});
  }
  const Range up = padded(view, 0.1);
  Stepped iterates;
  for (std::size_t k = 0; k < rows.size(); ++k)
    iterates.add(k, {{rows[k].x, rows[k].fx, static_cast<double>(rows[k].k)}});
  picture.y_range(up);
  if (picture.is_for_page() && job.formula() != nullptr) {
    const auto f = [&](double x) {
      return contains(domain, x) ? job.formula()->value_at(x) : not_a_number;
    };
    add_close_ups(picture.current(), curve, f, spans_of(listed, drawn),
                  root ? std::optional(0.0) : std::nullopt);
  }
  draw_each_row(picture, listed);
  const Range drawn_over = covering(across, extent_of(curve.points, 0));
  if (root) picture.draw({{drawn_over.lo, 0}, {drawn_over.hi, 0}}, pen::line(ink::faint));
  draw_curve(picture, job, curve);
  picture.draw_passing(drawn.lines, pen::line(ink::second, 1.6), drawn.title, drawn.still_steps);
  picture.draw_passing(drawn.vertices, pen::marks(ink::second, Mark::triangle, 1.2), "vertices",
                       drawn.still_steps);
  const Stepped probes = probes_of(rows);
  const Stepped& marked = probes.points.empty() ? iterates : probes;
  picture.draw_growing(marked, pen::marks(ink::point),
                       probes.points.empty() ? "iterates" : "probes of row k");
  if (result.verdict.ok()) draw_answer(picture, {result.x()[0], result.fx});
  draw_numbers(picture, marked, across, up);
}

/// A close-up of the intervals shows so many rows on each side of the one that starts it.
constexpr double rows_about_a_close_up = 5;

Stepped intervals_of(const Rows& rows, Range across) {
  Stepped bars;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const ScalarRow& row = rows[i];
    if (!row.interval) continue;
    const auto k = static_cast<double>(row.k);
    bars.add(i, {{std::max(row.interval->lo, across.lo), k},
                 {std::min(row.interval->hi, across.hi), k},
                 {}});
  }
  return bars;
}

/// The first rows, up to one whose interval is too narrow to see.
Rows rows_in_sight(const Rows& rows, Range across) {
  constexpr int most_bars = 16;
  Rows first;
  int bars = 0;
  for (const ScalarRow& row : rows) {
    first.push_back(row);
    if (row.interval && (++bars == most_bars || width(*row.interval) < 0.004 * width(across)))
      break;
  }
  return first;
}

void draw_convergence(Picture& picture, const Job& job, const Rows& rows) {
  const bool root = job.options().goal == Goal::root;
  const bool exact = job.options().derivatives == Derivatives::exact;
  Stepped lengths;
  Stepped residuals;
  Stepped widths;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const ScalarRow& row = rows[i];
    const auto k = static_cast<double>(row.k);
    const double slope = row.df ? *row.df : exact ? job.formula()->jet(row.x).df : 0;
    if (i > 0 && row.x != rows[i - 1].x) lengths.add(i, {{k, std::abs(row.x - rows[i - 1].x)}});
    if ((root ? row.fx : slope) != 0) residuals.add(i, {{k, std::abs(root ? row.fx : slope)}});
    if (row.interval && width(*row.interval) > 0) widths.add(i, {{k, width(*row.interval)}});
  }
  picture.panel(page::right, page::tall);
  picture.count_iterations(rows.empty() ? 0 : static_cast<double>(rows.back().k));
  picture.log_y_for({&lengths.points, &residuals.points, &widths.points});
  picture.draw_growing(widths, pen::line(ink::faint, 1.5), "interval");
  picture.draw_growing(lengths, pen::marked_line(ink::point), "step");
  picture.draw_growing(residuals, pen::marked_line(ink::curve, Mark::square),
                       root ? "|f|" : "|f′|");
}

}  // namespace

void draw_scalar(Picture& picture, const Job& job, const Outcome& result, const Recorder& rows) {
  const std::string& variable = job.variables()[0];
  const Range across = window(job, result, rows.scalar);
  const Rows listed = as_in_table(job, rows.scalar);
  const Stepped bars =
      picture.is_for_terminal() ? Stepped() : intervals_of(rows_in_sight(listed, across), across);
  picture.panel(page::left, bars.points.empty() ? page::tall : Range{0.41, page::tall.hi});
  draw_heading(picture, job,
               outcome_words(result, fmt::format("{} = {:.10g}", variable, result.x()[0])));
  picture.axes(bars.points.empty() ? variable : "", fmt::format("f({})", variable));
  picture.current().x.has_numbers = bars.points.empty();
  picture.x_range(padded(across, 0.02));
  // An accelerated iteration does not step from x to g(x), so it has no cobweb.
  const bool steps_along_g = result.method == steps::fixed_point.name;
  (steps_along_g ? draw_cobweb : draw_function)(picture, job, result, rows.scalar, across);
  if (picture.is_for_terminal()) return;
  if (!bars.points.empty()) {
    const Range ks = extent_of(bars.points, 1);
    const std::vector<CloseUp> above = picture.current().close_ups;
    picture.panel(page::left, {page::tall.lo, 0.38});
    picture.axes(variable, "interval k");
    picture.x_range(padded(across, 0.02));
    picture.y_range({ks.hi + 0.7, ks.lo - 0.7});
    picture.current().y.is_whole = true;
    for (const CloseUp& close : above) {
      const auto k = static_cast<double>(rows.scalar[close.step].k);
      picture.current().close_ups.push_back(
          {close.step,
           close.across,
           {k + rows_about_a_close_up, std::max(k - rows_about_a_close_up, 0.0) - 0.7}});
    }
    picture.draw_growing(picture.is_for_page() ? intervals_of(listed, across) : bars,
                         {.colour = ink::faint, .width = 3.5, .mark = Mark::dot, .size = 0.4});
  }
  if (!result.precise || !result.verdict.ok()) return draw_convergence(picture, job, rows.scalar);
  const int digits = job.options().digits.value_or(0);
  picture.panel(page::right, page::tall);
  picture.axes("iteration k", "correct digits");
  picture.count_iterations(static_cast<double>(rows.scalar.size()) - 1);
  set_digits_axis(picture, digits);
  Stepped gained;
  for (const Vector& point : correct_digits(rows, result.precise->x, digits)) {
    const auto row =
        std::ranges::find(rows.scalar, static_cast<std::int64_t>(point[0]), &ScalarRow::k);
    gained.add(static_cast<std::size_t>(row - rows.scalar.begin()), {point});
  }
  picture.draw_growing(gained, pen::marked_line(ink::point));
}

}  // namespace nadir
