#include "plot/constructions.hpp"

#include "solve/minima/parabola.hpp"

namespace nadir {
namespace {

/// A still picture has the first few, since later ones are too small to see.
constexpr std::size_t most_constructions = 4;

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
void add_fitted_parabola(Constructions& drawn, const std::vector<ScalarRow>& rows, std::size_t k) {
  constexpr std::size_t longest_memory = 30;
  const std::size_t oldest = k - std::min(k, longest_memory);
  const auto point = [&](std::size_t i) { return Point{rows[i].x, rows[i].fx}; };
  for (std::size_t c = k; c-- > oldest;) {
    for (std::size_t b = c; b-- > oldest;) {
      for (std::size_t a = b; a-- > oldest;) {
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

}  // namespace

Constructions constructions(const Job& job, const std::vector<ScalarRow>& rows, bool all) {
  Constructions drawn;
  if (job.method()->is_auto()) return drawn;
  for (std::size_t k = 1, steps = 0; k < rows.size() && (all || steps < most_constructions); ++k) {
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

}  // namespace nadir
