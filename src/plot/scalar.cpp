// A solve in one variable: f with the iterates, the intervals beneath, and the convergence beside.
#include "plot/curve.hpp"
#include "plot/figures.hpp"
#include "solve/minima/parabola.hpp"

namespace nadir {
namespace {

using Rows = std::vector<ScalarRow>;

/// The domain if it is bounded, and else the first iterates, before any run away.
Range window(const Job& job, const Outcome& result, const Rows& rows) {
  const Range domain = job.options().domain;
  if (is_bounded(domain) && width(domain) < 1e300)
    return width(domain) > 0 ? domain : padded(domain, 0);
  Series xs;
  for (std::size_t k = 0; k < rows.size() && k < (result.verdict.is_done() ? 40U : 4U); ++k)
    xs.push_back({rows[k].x});
  if (result.verdict.ok()) xs.push_back({result.x()[0]});
  const Range wide = padded(extent_of(xs, 0), 0.2);
  return {std::max(wide.lo, domain.lo), std::min(wide.hi, domain.hi)};
}

/// A still picture has the first few, since later ones are too small to see.
constexpr std::size_t most_constructions = 4;

struct Constructions {
  Stepped lines, vertices;
  std::string_view title;
  std::size_t still_steps = 0;
};

/// y(x) = top.y + bend (x - top.x)^2, over `span` and a little beyond.
void add_parabola(Constructions& drawn, std::size_t k, Point top, double bend, Range span) {
  constexpr int parts = 40;
  const Range wide = padded(covering(span, {top.x, top.x}), 0.15);
  for (int i = 0; i <= parts; ++i) {
    const double x = part_way(wide.lo, wide.hi, static_cast<double>(i) / parts);
    drawn.lines.add(k, {{x, top.y + bend * square(x - top.x)}});
  }
  drawn.vertices.add(k, {{top.x, top.y}});
  drawn.title = "parabolas";
}

/// The three earlier points whose parabola has its vertex at the x of row `k`.
void add_fitted_parabola(Constructions& drawn, const Rows& rows, std::size_t k) {
  constexpr std::size_t longest_memory = 12;
  const auto point = [&](std::size_t i) { return Point{rows[i].x, rows[i].fx}; };
  for (std::size_t c = k; c-- > 0 && k - c <= longest_memory;) {
    for (std::size_t b = c; b-- > 0;) {
      for (std::size_t a = b; a-- > 0;) {
        const Range span = covering(spanning(rows[a].x, rows[b].x), {rows[c].x, rows[c].x});
        const double x = Parabola(point(a), point(b), point(c)).vertex();
        if (!(std::abs(x - rows[k].x) <= sqrt_eps * width(span))) continue;
        const double bend =
            (slope_between(point(b), point(c)) - slope_between(point(a), point(b))) /
            (rows[c].x - rows[a].x);
        return add_parabola(drawn, k, {x, rows[c].fx - bend * square(rows[c].x - x)}, bend, span);
      }
    }
  }
}

/// How each step was found: for a root the tangent, secant or chord, and for a minimum the
/// parabola.
Constructions constructions(const Job& job, const Rows& rows, std::size_t most) {
  Constructions drawn;
  if (job.method()->is_auto()) return drawn;
  for (std::size_t k = 1, steps = 0; k < rows.size() && steps < most; ++k) {
    const ScalarRow& from = rows[k - 1];
    const ScalarRow& to = rows[k];
    const bool by_secant = to.step == steps::secant.name && k > 1 && !from.interval;
    const bool by_tangent = to.step == steps::newton.name;
    if (job.options().goal != Goal::root) {
      if (to.step == steps::parabolic.name) add_fitted_parabola(drawn, rows, k);
      if ((by_secant || by_tangent) && from.df) {
        const double run = to.x - from.x;
        add_parabola(drawn, k, {to.x, from.fx + *from.df * run / 2}, -*from.df / run / 2,
                     spanning(from.x, to.x));
      }
    } else if (by_secant || by_tangent) {
      if (by_secant) drawn.lines.add(k, {{rows[k - 2].x, rows[k - 2].fx}});
      drawn.lines.add(k, {{from.x, from.fx}, {to.x, 0}, {to.x, to.fx}});
      drawn.title = by_secant ? "secants" : "tangents";
    } else if (to.step == steps::false_position.name && from.interval && job.formula() != nullptr) {
      for (const double end : {from.interval->lo, from.interval->hi})
        drawn.lines.add(k, {{end, job.formula()->value_at(end)}});
      drawn.title = "chords";
    }
    if (drawn.lines.points.empty() || drawn.lines.points.back().empty()) continue;
    drawn.lines.add(k, Series(1));
    if (++steps <= most_constructions) drawn.still_steps = k + 1;
  }
  return drawn;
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

void draw_function(Picture& picture, const Job& job, const Outcome& result, const Rows& rows,
                   Range across) {
  const bool root = job.options().goal == Goal::root;
  const Curve curve = curve_of(job,
                               is_bounded(job.options().domain) && width(job.options().domain) == 0
                                   ? job.options().domain
                                   : across,
                               {result.x()[0]});
  Range view = curve.view;
  if (root) view = covering(view, {0, 0});
  if (result.verdict.ok()) view = covering(view, {result.fx, result.fx});
  const Constructions drawn =
      constructions(job, rows, picture.is_for_page() ? rows.size() : most_constructions);
  const Range near = padded(view, 0.5);
  for (const Vector& vertex : drawn.vertices.points) {
    if (contains(near, vertex[1])) view = covering(view, {vertex[1], vertex[1]});
  }
  const Range up = padded(view, 0.1);
  Stepped iterates;
  for (std::size_t k = 0; k < rows.size(); ++k)
    iterates.add(k, {{rows[k].x, rows[k].fx, static_cast<double>(rows[k].k)}});
  picture.y_range(up);
  if (root) picture.draw({{across.lo, 0}, {across.hi, 0}}, pen::line(ink::faint));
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

Stepped intervals_of(const Rows& rows, Range across) {
  Stepped bars;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const ScalarRow& row = rows[i];
    if (!row.interval) continue;
    const auto k = static_cast<double>(row.k);
    bars.add(i, {{std::max(row.interval->lo, across.lo), k},
                 {std::min(row.interval->hi, across.hi), k},
                 {}});
    if (width(*row.interval) < 0.004 * width(across) || bars.points.size() >= 48) break;
  }
  return bars;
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
  const Stepped bars = picture.is_for_terminal() ? Stepped() : intervals_of(rows.scalar, across);
  picture.panel(page::left, bars.points.empty() ? page::tall : Range{0.41, page::tall.hi});
  draw_heading(picture, job,
               outcome_words(result, fmt::format("{} = {:.10g}", variable, result.x()[0])));
  picture.axes(bars.points.empty() ? variable : "", fmt::format("f({})", variable));
  picture.current().x.has_numbers = bars.points.empty();
  picture.x_range(padded(across, 0.02));
  (job.method()->trait == Trait::fixed_point ? draw_cobweb : draw_function)(picture, job, result,
                                                                            rows.scalar, across);
  if (picture.is_for_terminal()) return;
  if (!bars.points.empty()) {
    const Range ks = extent_of(bars.points, 1);
    picture.panel(page::left, {page::tall.lo, 0.38});
    picture.axes(variable, "interval k");
    picture.x_range(padded(across, 0.02));
    picture.y_range({ks.hi + 0.7, ks.lo - 0.7});
    picture.current().y.is_whole = true;
    picture.draw_growing(bars,
                         {.colour = ink::faint, .width = 3.5, .mark = Mark::dot, .size = 0.4});
  }
  if (!result.precise || !result.verdict.ok()) return draw_convergence(picture, job, rows.scalar);
  const int digits = job.options().digits.value_or(0);
  picture.panel(page::right, page::tall);
  picture.axes("iteration k", "correct digits");
  picture.count_iterations(static_cast<double>(rows.scalar.size()) - 1);
  set_digits_axis(picture, digits);
  picture.draw(correct_digits(rows, result.precise->x, digits), pen::marked_line(ink::point));
}

}  // namespace nadir
