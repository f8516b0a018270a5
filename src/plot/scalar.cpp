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

/// The first few steps are drawn, since later ones are too small to see.
constexpr std::size_t most_constructions = 4;

struct Constructions {
  Series lines, vertices;
  std::string_view title;
};

/// y(x) = top.y + bend (x - top.x)^2, over `span` and a little beyond.
void add_parabola(Constructions& drawn, Point top, double bend, Range span) {
  constexpr int parts = 40;
  const Range wide = padded(covering(span, {top.x, top.x}), 0.15);
  for (int i = 0; i <= parts; ++i) {
    const double x = part_way(wide.lo, wide.hi, static_cast<double>(i) / parts);
    drawn.lines.push_back({x, top.y + bend * square(x - top.x)});
  }
  drawn.vertices.push_back({top.x, top.y});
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
        return add_parabola(drawn, {x, rows[c].fx - bend * square(rows[c].x - x)}, bend, span);
      }
    }
  }
}

/// How each step was found: for a root the tangent, secant or chord, and for a minimum the
/// parabola.
Constructions constructions(const Job& job, const Rows& rows) {
  Constructions drawn;
  if (job.method()->is_auto()) return drawn;
  for (std::size_t k = 1, steps = 0; k < rows.size() && steps < most_constructions; ++k) {
    const ScalarRow& from = rows[k - 1];
    const ScalarRow& to = rows[k];
    const bool by_secant = to.step == steps::secant.name && k > 1 && !from.interval;
    const bool by_tangent = to.step == steps::newton.name;
    if (job.options().goal != Goal::root) {
      if (to.step == steps::parabolic.name) add_fitted_parabola(drawn, rows, k);
      if ((by_secant || by_tangent) && from.df) {
        const double run = to.x - from.x;
        add_parabola(drawn, {to.x, from.fx + *from.df * run / 2}, -*from.df / run / 2,
                     spanning(from.x, to.x));
      }
    } else if (by_secant || by_tangent) {
      if (by_secant) drawn.lines.push_back({rows[k - 2].x, rows[k - 2].fx});
      drawn.lines.insert(drawn.lines.end(), {{from.x, from.fx}, {to.x, 0}, {to.x, to.fx}});
      drawn.title = by_secant ? "secants" : "tangents";
    } else if (to.step == steps::false_position.name && from.interval && job.formula() != nullptr) {
      for (const double end : {from.interval->lo, from.interval->hi})
        drawn.lines.push_back({end, job.formula()->value_at(end)});
      drawn.title = "chords";
    }
    if (drawn.lines.empty() || drawn.lines.back().empty()) continue;
    drawn.lines.emplace_back();
    ++steps;
  }
  return drawn;
}

/// A sectioning method's best point seldom moves, so its work shows in its probes. Each has the
/// number of the first row of the table that holds it.
Series probes_of(const Rows& rows) {
  Series probes;
  for (const ScalarRow& row : rows) {
    for (std::size_t i = 0; row.probes && i < row.probes->size(); ++i) {
      const Point probe = (*row.probes)[i];
      if (std::ranges::none_of(probes, [&](const Vector& known) { return known[0] == probe.x; }))
        probes.push_back({probe.x, probe.y, static_cast<double>(row.k)});
    }
  }
  return probes;
}

/// y = g(x) and y = x, with the iterates stepping between them.
void draw_cobweb(Script& script, const Job& job, const Outcome& result, const Rows& rows,
                 Range across) {
  const Curve curve =
      trace_curve([&](double x) { return job.formula()->fixed_point_image(x); }, across);
  const Range up = padded(across, 0.02);
  const std::string& variable = job.variables()[0];
  script.axes(variable, fmt::format("g({})", variable));
  script.y_range(up);
  script.draw({{across.lo, across.lo}, {across.hi, across.hi}},
              fmt::format("with lines {}", ink::faint), "y = " + variable);
  draw_curve(script, job, curve, "g");
  Series web;
  Series iterates;
  for (std::size_t k = 0; k + 1 < rows.size(); ++k) {
    web.insert(web.end(), {{rows[k].x, rows[k].x}, {rows[k].x, rows[k + 1].x}});
    iterates.push_back({rows[k].x, rows[k + 1].x, static_cast<double>(rows[k].k)});
  }
  script.draw(web, fmt::format("with lines lw 1.6 {}", ink::second), "steps");
  script.draw(iterates, fmt::format("using 1:2 with points pt 7 ps 1 {}", ink::point));
  if (result.verdict.ok()) draw_answer(script, {result.x()[0], result.x()[0]});
  draw_numbers(script, iterates, across, up);
  script.finish_panel();
}

void draw_function(Script& script, const Job& job, const Outcome& result, const Rows& rows,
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
  const Constructions drawn = constructions(job, rows);
  const Range near = padded(view, 0.5);
  for (const Vector& vertex : drawn.vertices) {
    if (contains(near, vertex[1])) view = covering(view, {vertex[1], vertex[1]});
  }
  const Range up = padded(view, 0.1);
  Series iterates;
  for (const ScalarRow& row : rows) iterates.push_back({row.x, row.fx, static_cast<double>(row.k)});
  script.y_range(up);
  if (root) script.draw({{across.lo, 0}, {across.hi, 0}}, fmt::format("with lines {}", ink::faint));
  draw_curve(script, job, curve);
  script.draw(drawn.lines, fmt::format("with lines lw 1.6 {}", ink::second), drawn.title);
  script.draw(drawn.vertices, fmt::format("with points pt 9 ps 1.2 {}", ink::second), "vertices");
  const Series probes = probes_of(rows);
  const Series& marked = probes.empty() ? iterates : probes;
  script.draw(marked, fmt::format("using 1:2 with points pt 7 ps 1 {}", ink::point),
              probes.empty() ? "iterates" : "probes of row k");
  if (result.verdict.ok()) draw_answer(script, {result.x()[0], result.fx});
  draw_numbers(script, marked, across, up);
  script.finish_panel();
}

Series intervals_of(const Rows& rows, Range across) {
  Series bars;
  for (const ScalarRow& row : rows) {
    if (!row.interval) continue;
    const auto k = static_cast<double>(row.k);
    bars.insert(bars.end(), {{std::max(row.interval->lo, across.lo), k},
                             {std::min(row.interval->hi, across.hi), k},
                             {}});
    if (width(*row.interval) < 0.004 * width(across) || bars.size() >= 48) break;
  }
  return bars;
}

void draw_convergence(Script& script, const Job& job, const Rows& rows) {
  const bool root = job.options().goal == Goal::root;
  const bool exact = job.options().derivatives == Derivatives::exact;
  Series lengths;
  Series residuals;
  Series widths;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const ScalarRow& row = rows[i];
    const auto k = static_cast<double>(row.k);
    const double slope = row.df ? *row.df : exact ? job.formula()->jet(row.x).df : 0;
    if (i > 0 && row.x != rows[i - 1].x) lengths.push_back({k, std::abs(row.x - rows[i - 1].x)});
    if ((root ? row.fx : slope) != 0) residuals.push_back({k, std::abs(root ? row.fx : slope)});
    if (row.interval && width(*row.interval) > 0) widths.push_back({k, width(*row.interval)});
  }
  script.panel(page::right, page::tall);
  script.axes("iteration k", "");
  script.x_range({0, std::max(1.0, static_cast<double>(rows.size()) - 1)});
  if (rows.size() < 8) script.line("set xtics 1");
  script.log_y_for({&lengths, &residuals, &widths});
  script.draw(widths, fmt::format("with lines lw 1.5 {}", ink::faint), "interval");
  script.draw(lengths, fmt::format("with linespoints pt 7 ps 0.8 lw 2 {}", ink::point), "step");
  script.draw(residuals, fmt::format("with linespoints pt 5 ps 0.8 lw 2 {}", ink::curve),
              root ? "|f|" : "|f′|");
  script.finish_panel();
}

}  // namespace

void draw_scalar(Script& script, const Job& job, const Outcome& result, const Recorder& rows) {
  const std::string& variable = job.variables()[0];
  const Range across = window(job, result, rows.scalar);
  const Series bars = script.is_for_terminal() ? Series() : intervals_of(rows.scalar, across);
  script.panel(page::left, bars.empty() ? page::tall : Range{0.41, page::tall.hi});
  draw_heading(script, job,
               outcome_words(result, fmt::format("{} = {:.10g}", variable, result.x()[0])));
  script.axes(bars.empty() ? variable : "", fmt::format("f({})", variable));
  if (!bars.empty()) script.line("set format x ''");
  script.x_range(padded(across, 0.02));
  (job.method()->trait == Trait::fixed_point ? draw_cobweb : draw_function)(script, job, result,
                                                                            rows.scalar, across);
  if (script.is_for_terminal()) return;
  if (!bars.empty()) {
    const Range ks = extent_of(bars, 1);
    script.panel(page::left, {page::tall.lo, 0.38});
    script.axes(variable, "interval k");
    script.x_range(padded(across, 0.02));
    script.y_range({ks.hi + 0.7, ks.lo - 0.7});
    script.line("set ytics {}", std::max(1.0, std::ceil(width(ks) / 4)));
    script.draw(bars, fmt::format("with linespoints lw 3.5 pt 7 ps 0.4 {}", ink::faint));
    script.finish_panel();
  }
  if (!result.precise || !result.verdict.ok()) return draw_convergence(script, job, rows.scalar);
  const int digits = job.options().digits.value_or(0);
  script.panel(page::right, page::tall);
  script.axes("iteration k", "correct digits");
  script.x_range({0, std::max(1.0, static_cast<double>(rows.scalar.size()) - 1)});
  set_digits_axis(script, digits);
  script.draw(correct_digits(rows, result.precise->x, digits),
              fmt::format("with linespoints pt 7 ps 0.8 lw 2 {}", ink::point));
  script.finish_panel();
}

}  // namespace nadir
