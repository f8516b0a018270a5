// Several runs on one curve: starts or intervals on f, and steps on phi. Beneath, each has a lane.
#include <algorithm>

#include "plot/comparison.hpp"
#include "plot/constructions.hpp"
#include "plot/figures.hpp"

namespace nadir {
namespace {

constexpr Range above_lanes{0.43, page::tall.hi};
constexpr Range lanes_beneath{page::tall.lo, 0.40};

/// Lane i runs from y = i down to i + 1. It takes over the x axis of the panel above.
void start_lanes(Picture& picture, std::size_t lanes, std::string_view label) {
  const Range across = picture.current().across;
  const PanelAxis x = picture.current().x;
  picture.current().x.label.clear();
  picture.current().x.has_numbers = false;
  Panel& panel = picture.panel(across, lanes_beneath);
  panel.x = x;
  panel.y = {.label = std::string(label),
             .range = {static_cast<double>(lanes), 0},
             .is_whole = true,
             .has_numbers = false};
}

Pen marks_of_run(std::size_t run, double size) {
  Pen pen = pen_of_run(run);
  pen.width = 0;
  pen.size = size;
  return pen;
}

/// The first few, since later ones are too close together to see, or wander all over the curve. A
/// sectioning method's work shows in its probes.
Series points_tried(const Recorder& run) {
  constexpr std::size_t most_rows = 6;
  Series points;
  for (const ScalarRow& row : std::span(run.scalar).first(std::min(run.scalar.size(), most_rows))) {
    if (!row.probes) {
      points.push_back({row.x, row.fx});
      continue;
    }
    for (const Point probe : *row.probes) points.push_back({probe.x, probe.y});
  }
  return points;
}

/// The first intervals of a run, each beneath the last.
Series intervals_in_lane(const Recorder& run, std::size_t lane) {
  constexpr double most_bars = 6;
  Series bars;
  double count = 0;
  for (const ScalarRow& row : run.scalar) {
    if (!row.interval || ++count > most_bars) continue;
    const double y = static_cast<double>(lane) + count / (most_bars + 1);
    append(bars, {{row.interval->lo, y}, {row.interval->hi, y}, {}});
  }
  return bars;
}

/// Holds the starts, the first intervals, the answers, and the iterates that stay near those.
Range window_for_runs(const Comparison& comparison, const Recordings& runs) {
  Series shown;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Contestant& one = comparison.contestants()[i];
    for (const double start : one.start) shown.push_back({start});
    if (one.outcome.verdict.is_done())
      shown.insert(shown.end(), {one.outcome.x(), one.reference.x});
    if (!runs[i]->scalar.empty()) shown.push_back({runs[i]->scalar[0].x});
    append(shown, intervals_in_lane(*runs[i], i));
  }
  const Range near = padded(extent_of(shown, 0), 0.5);
  for (const auto& run : runs) {
    for (const Vector& point : points_tried(*run)) {
      if (contains(near, point[0])) shown.push_back(point);
    }
  }
  return padded(extent_of(shown, 0), 0.06);
}

/// Draws f, once or for each value if the sweep changes it. Of a command, only the points that the
/// runs tried are known. Returns the values to show.
Range draw_curves(Picture& picture, Comparison& comparison, const Recordings& runs, Range across) {
  const bool varies = shape_the_function(comparison.swept(), comparison.job().problem());
  const std::vector<Contestant>& all = comparison.contestants();
  Range view{infinity, -infinity};
  Series tried;
  for (std::size_t i = 0; i < all.size(); ++i) {
    append(tried, points_tried(*runs[i]));
    if (i + 1 < all.size() && (!varies || all[i + 1].row == all[i].row)) continue;
    const Job& job = comparison.job_for(all[i]);
    std::ranges::sort(tried, {}, [](const Vector& point) { return point[0]; });
    const Curve curve =
        job.formula() != nullptr ? curve_of(job, across) : Curve{tried, extent_of(tried, 1)};
    tried.clear();
    view = covering(view, curve.view);
    if (varies && job.formula() != nullptr) {
      picture.draw(curve.points, pen::line(pen_of_run(i).colour, 2.5));
    } else {
      draw_curve(picture, job, curve);
    }
  }
  return view;
}

/// Far enough to show every accepted step, and the bottom of its dip.
Range window_for_steps(const Comparison& comparison) {
  Series steps = {{0}};
  for (const Contestant& one : comparison.contestants()) {
    if (one.outcome.verdict.is_done()) steps.push_back({1.1 * one.outcome.answer()[0]});
    if (!one.reference.x.empty()) steps.push_back({2.2 * one.reference.x[0]});
  }
  const double reach = extent_of(steps, 0).hi;
  return {0, std::min(reach > 0 ? reach : 1, comparison.job().options().line.max_step)};
}

}  // namespace

void draw_runs_on_curve(Picture& picture, Comparison& comparison, const Recordings& runs,
                        Range panel) {
  const std::vector<Contestant>& all = comparison.contestants();
  const std::string& variable = comparison.job().variables()[0];
  const Range across = window_for_runs(comparison, runs);
  std::vector<Series> lanes;
  for (const auto& run : runs) lanes.push_back(intervals_in_lane(*run, lanes.size()));
  const bool has_lanes = !picture.is_for_terminal() &&
                         !std::ranges::all_of(lanes, [](const Series& one) { return one.empty(); });
  picture.panel(panel, has_lanes ? above_lanes : page::tall);
  picture.axes(variable, fmt::format("f({})", variable));
  picture.x_range(across);
  Range view = draw_curves(picture, comparison, runs, across);
  if (comparison.job().options().goal == Goal::root) {
    view = covering(view, {0, 0});
    picture.draw({{across.lo, 0}, {across.hi, 0}}, pen::line(ink::faint));
  }
  picture.y_range(padded(view, 0.1));
  Series answers;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Series points = points_tried(*runs[i]);
    if (!picture.is_for_terminal()) {
      picture.draw(constructions(comparison.job_for(all[i]), runs[i]->scalar, false).lines.points,
                   pen::line(pen_of_run(i).colour, 1.4));
    }
    picture.draw(points, marks_of_run(i, 1.2),
                 picture.is_for_terminal() ? comparison.label(all[i]) : "");
    if (!points.empty() && lanes[i].empty()) picture.draw({points[0]}, marks_of_run(i, 2.2));
    if (all[i].outcome.verdict.ok()) answers.push_back({all[i].outcome.x()[0], all[i].outcome.fx});
  }
  picture.draw(answers, pen::marks(ink::faint, Mark::ring, 2.4), "answers");
  if (!has_lanes) return;
  start_lanes(picture, lanes.size(), "intervals");
  for (std::size_t i = 0; i < lanes.size(); ++i)
    picture.draw(lanes[i], pen::line(pen_of_run(i).colour, 2.5));
}

void draw_steps_on_phi(Picture& picture, Comparison& comparison, const Recordings& runs) {
  constexpr Range beside_key{0.09, 0.66};
  const std::vector<Contestant>& all = comparison.contestants();
  const Range across = window_for_steps(comparison);
  picture.panel(beside_key, picture.is_for_terminal() ? page::tall : above_lanes).key =
      KeyPlace::right;
  picture.axes("step t", "φ(t)");
  picture.x_range(padded(across, 0.01));
  std::vector<Series> trials(all.size());
  Range view{infinity, -infinity};
  Series of_this_row;
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (const LineRow& row : runs[i]->line) {
      if (contains(across, row.step)) of_this_row.push_back({row.step, row.phi});
      if (row.k > 0) trials[i].push_back({row.step, static_cast<double>(i) + 0.5});
    }
    if (i + 1 < all.size() && all[i + 1].row == all[i].row) continue;
    const Job& job = comparison.job_for(all[i]);
    const Curve phi =
        phi_of(job, all[i].outcome.ray.value(), std::exchange(of_this_row, {}), across);
    draw_curve(picture, job, phi);
    view = covering(view, phi.view);
  }
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Outcome& outcome = all[i].outcome;
    const double step = outcome.answer()[0];
    if (!outcome.verdict.is_done()) continue;
    view = covering(view, {outcome.fx, outcome.fx});
    picture.draw({{step, outcome.fx}}, marks_of_run(i, 1.7),
                 fmt::format("{}: {:.4g}", comparison.label(all[i]), step));
  }
  picture.y_range(padded(view, 0.1));
  if (picture.is_for_terminal()) return;
  // Steps often coincide, and here none hides another.
  start_lanes(picture, all.size(), "trials");
  for (std::size_t i = 0; i < all.size(); ++i) {
    const double y = static_cast<double>(i) + 0.5;
    const double step = all[i].outcome.answer()[0];
    picture.draw(trials[i], pen::marks(pen_of_run(i).colour, Mark::plus, 1));
    if (!all[i].outcome.verdict.is_done()) continue;
    picture.draw({{0, y}, {step, y}}, pen::line(pen_of_run(i).colour));
    picture.draw({{step, y}}, marks_of_run(i, 1.3));
  }
}

}  // namespace nadir
