// A solve in one variable: f with the iterates, the intervals beneath, and the convergence beside.
#include "plot/curve.hpp"
#include "plot/figures.hpp"

namespace nadir {
namespace {

using Rows = std::vector<ScalarRow>;

/// The domain if it is bounded, and else the first iterates, before any run away.
Range window(const Job& job, const ScalarResult& result, const Rows& rows) {
  const Range domain = job.options().domain;
  if (is_bounded(domain) && width(domain) < 1e300)
    return width(domain) > 0 ? domain : padded(domain, 0);
  Series xs;
  for (std::size_t k = 0; k < rows.size() && k < (result.verdict.ok() ? 40U : 4U); ++k)
    xs.push_back({rows[k].x});
  if (result.verdict.ok()) xs.push_back({result.x});
  const Range wide = padded(extent_of(xs, 0), 0.2);
  return {std::max(wide.lo, domain.lo), std::min(wide.hi, domain.hi)};
}

/// How each step was found: for a root the tangent or secant, and for a minimum Newton's parabola.
Series constructions(const Job& job, const Rows& rows) {
  Series lines;
  for (std::size_t k = 0; k + 1 < rows.size() && k < 6 && job.method()->start != Start::any; ++k) {
    const ScalarRow& from = rows[k];
    const double to = rows[k + 1].x;
    const bool secant = rows[k + 1].step == steps::secant.name && k > 0 && !from.interval;
    if (!secant && rows[k + 1].step != steps::newton.name) continue;
    if (job.options().goal == Goal::root) {
      if (secant) lines.push_back({rows[k - 1].x, rows[k - 1].fx});
      lines.insert(lines.end(), {{from.x, from.fx}, {to, 0}, {to, rows[k + 1].fx}});
    } else if (from.df) {
      for (int i = -4; i <= 28; ++i) {
        const double t = i / 20.0;
        lines.push_back(
            {part_way(from.x, to, t), from.fx + *from.df * (to - from.x) * t * (1 - t / 2)});
      }
    }
    lines.emplace_back();
  }
  return lines;
}

/// A sectioning method's best point seldom moves, so its work shows in the end that each step
/// moves.
Series new_ends(const Job& job, const Rows& rows) {
  Series ends;
  if (job.method()->trait != Trait::sections || job.formula() == nullptr) return ends;
  for (std::size_t k = 1; k < rows.size(); ++k) {
    const std::optional<Range> before = rows[k - 1].interval;
    const std::optional<Range> after = rows[k].interval;
    if (!before || !after) continue;
    const double x = after->lo != before->lo ? after->lo : after->hi;
    if (x != rows[k].x)
      ends.push_back({x, job.formula()->value_at(x), static_cast<double>(rows[k].k)});
  }
  return ends;
}

void draw_function(Script& script, const Job& job, const ScalarResult& result, const Rows& rows,
                   Range across) {
  const bool root = job.options().goal == Goal::root;
  const Curve curve = curve_of(job,
                               is_bounded(job.options().domain) && width(job.options().domain) == 0
                                   ? job.options().domain
                                   : across,
                               {result.x});
  Range view = curve.view;
  if (root) view = covering(view, {0, 0});
  if (result.verdict.ok()) view = covering(view, {result.fx, result.fx});
  const Range up = padded(view, 0.1);
  Series iterates;
  for (const ScalarRow& row : rows) iterates.push_back({row.x, row.fx, static_cast<double>(row.k)});
  script.y_range(up);
  if (root) script.draw({{across.lo, 0}, {across.hi, 0}}, fmt::format("with lines {}", ink::faint));
  draw_curve(script, job, curve);
  const bool by_secants = job.method()->start == Start::two_points;
  script.draw(constructions(job, rows), fmt::format("with lines lw 1.6 {}", ink::second),
              !root        ? "local models"
              : by_secants ? "secants"
                           : "tangents");
  const Series ends = new_ends(job, rows);
  script.draw(ends, fmt::format("using 1:2 with points pt 9 ps 1.2 {}", ink::second),
              "end moved at step k");
  script.draw(iterates, fmt::format("using 1:2 with points pt 7 ps 1 {}", ink::point), "iterates");
  if (result.verdict.ok())
    script.draw({{result.x, result.fx}},
                fmt::format("with points pt 6 ps 2.4 lw 2.5 {}", ink::answer), "answer");
  draw_numbers(script, ends.size() > iterates.size() / 2 ? ends : iterates, across, up);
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

void draw_scalar(Script& script, const Job& job, const ScalarResult& result, const Recorder& rows) {
  const std::string& variable = job.variables()[0];
  const Range across = window(job, result, rows.scalar);
  const Series bars = script.is_for_terminal() ? Series() : intervals_of(rows.scalar, across);
  script.panel(page::left, bars.empty() ? page::tall : Range{0.41, page::tall.hi});
  draw_heading(script, job,
               result.verdict.ok()
                   ? fmt::format("{} = {:.10g} by {}", variable, result.x, job.method_name())
                   : fmt::format("{} by {}", name_of(result.verdict.status()), job.method_name()));
  script.axes(bars.empty() ? variable : "", fmt::format("f({})", variable));
  if (!bars.empty()) script.line("set format x ''");
  script.x_range(padded(across, 0.02));
  draw_function(script, job, result, rows.scalar, across);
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
  draw_convergence(script, job, rows.scalar);
}

}  // namespace nadir
