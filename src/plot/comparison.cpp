// Chooses the picture of a comparison, and draws how the errors fall and, in two variables, the
// paths.
#include "plot/comparison.hpp"

#include <algorithm>

#include "plot/basins.hpp"
#include "plot/contours.hpp"

namespace nadir {
namespace {

constexpr std::size_t most_columns = 6;
/// Narrower maps than these show nothing.
constexpr std::size_t most_maps = 4;

/// One line of a chart.
struct Course {
  std::size_t run;
  std::string title;
  Series points;

  [[nodiscard]] double end() const { return points.empty() ? infinity : points.back()[0]; }
};
using Courses = std::vector<Course>;

/// For one of several panels side by side.
Range page_column(std::size_t column, std::size_t columns) {
  constexpr Range all{0.1, 0.98};
  constexpr double gap = 0.03;
  const double each = (width(all) + gap) / static_cast<double>(columns);
  const double left = all.lo + each * static_cast<double>(column);
  return {left, left + each - gap};
}

/// The least error so far, against the evaluations so far.
Series errors_of_run(const Recorder& run, const Reference& reference) {
  const double rounding = eps / 4 * std::max(length(reference.x), 1e-3);  // where 0 is drawn
  Series errors;
  double least = infinity;
  const auto add = [&](const Evaluations& counts, const Vector& x) {
    const std::optional<double> error = reference.error_of(x);
    if (!error) return;
    least = std::fmin(least, std::max(*error, rounding));
    errors.push_back({static_cast<double>(total(counts)), least});
  };
  for (const ScalarRow& row : run.scalar) add(row.evaluations, {row.x});
  for (const Recorder::DescentStep& step : run.descent) add(step.evaluations, step.x);
  return errors;
}

Courses errors_of_runs(const Comparison& comparison, const Recordings& runs) {
  const std::optional<int> digits = comparison.job().options().digits;
  Courses courses;
  for (const Contestant& one : comparison.contestants()) {
    const std::size_t i = courses.size();
    Course& course = courses.emplace_back(Course{i, comparison.label(one), {}});
    if (!one.outcome.verdict.is_done())
      course.title += fmt::format(" ({})", name_of(one.outcome.verdict.status()));
    if (!digits) {
      course.points = errors_of_run(*runs[i], one.reference);
    } else if (one.reference.precise) {
      course.points = correct_digits(*runs[i], one.reference.precise->x, *digits);
    }
  }
  return courses;
}

/// A panel for each few, with the quickest first, so that each has an axis to suit its lines.
std::vector<Courses> in_panels(Courses courses) {
  const std::size_t count = courses.size();
  const std::size_t panels = std::min((count - 1) / most_in_a_panel + 1, most_columns);
  if (panels > 1) std::ranges::stable_sort(courses, {}, &Course::end);
  std::vector<Courses> groups(panels);
  for (std::size_t i = 0; i < count; ++i)
    groups[i * panels / count].push_back(std::move(courses[i]));
  return groups;
}

/// A run that is many times as long as the middle one leaves the frame, once its slope has shown.
double last_shown(const Courses& courses) {
  constexpr double most_ratio = 8;
  Vector ends;
  for (const Course& course : courses) {
    if (!course.points.empty()) ends.push_back(course.end());
  }
  if (ends.empty()) return 1;
  std::ranges::sort(ends);
  return std::min(ends.back(), most_ratio * ends[(ends.size() - 1) / 2]) + 1;
}

void draw_courses(Picture& picture, const Courses& courses) {
  constexpr std::ptrdiff_t most_marks = 20;
  const Range across = picture.current().x.range;
  for (std::size_t i = 0; i < courses.size(); ++i) {
    const Series& points = courses[i].points;
    const auto is_shown = [&](const Vector& point) { return contains(across, point[0]); };
    Pen pen = pen_of_run(i);
    pen.mark_every +=
        static_cast<std::size_t>(std::ranges::count_if(points, is_shown) / most_marks);
    picture.draw(points, pen, courses[i].title);
  }
}

/// All the panels of `groups` have one y axis, which the first shows.
void draw_errors(Picture& picture, const Job& job, const std::vector<Courses>& groups,
                 std::size_t group) {
  const bool is_roomy = !picture.is_for_terminal() && width(picture.current().up) > 0.5;
  if (const std::optional<int> digits = job.options().digits) {
    // On these axes a method of order r is a line of slope log r.
    picture.axes("iteration k", is_roomy ? "correct digits" : "digits");
    set_digits_axis(picture, *digits);
  } else {
    // On these, linear convergence is a straight line.
    picture.axes(groups.size() > 2 ? "evaluations" : "evaluations of f, f′ and f″",
                 is_roomy ? "least error so far" : "error");
    std::vector<const Series*> all;
    for (const Courses& courses : groups) {
      for (const Course& course : courses) all.push_back(&course.points);
    }
    picture.log_y_for(all);
  }
  Panel& panel = picture.current();
  panel.x.range = {0, last_shown(groups[group])};
  panel.x.is_whole = true;
  if (group > 0) panel.y.label.clear();
  panel.y.has_numbers = group == 0;
  draw_courses(picture, groups[group]);
}

/// The starts, the solutions, and the steps near them. A run that goes far off must not shrink the
/// others to a dot.
Series points_of_interest(const Comparison& comparison, const Recordings& runs) {
  Series shown;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Contestant& one = comparison.contestants()[i];
    shown.push_back(one.start);
    if (one.outcome.verdict.is_done()) shown.push_back(one.reference.x);
    const Vector& goal = one.reference.x.empty() ? one.outcome.x() : one.reference.x;
    const double reach = 2 * length(moved(goal, -1, one.start));
    for (const Recorder::DescentStep& step : runs[i]->descent) {
      if (length(moved(step.x, -1, one.start)) <= reach) shown.push_back(step.x);
    }
  }
  return shown;
}

void draw_paths(Picture& picture, const Comparison& comparison, const Recordings& runs,
                const Courses& group) {
  const Panel& panel = picture.current();
  const double tall_width = width(panel.across) * width(page::tall) / width(panel.up);
  draw_map(picture, comparison.job(), points_of_interest(comparison, runs), {0, tall_width});
  for (std::size_t i = 0; i < group.size(); ++i) {
    Series path;
    for (const Recorder::DescentStep& step : runs[group[i].run]->descent) path.push_back(step.x);
    Pen pen = pen_of_run(i);
    pen.mark_every += path.size() / 40;
    picture.draw(path, pen);
  }
}

/// A small map has no room for words.
void leave_out_words(Panel& map) {
  std::erase_if(map.layers, [](const Layer& layer) { return layer.pen.kind == PenKind::level; });
  for (Layer& layer : map.layers) layer.title.clear();
  map.x.label.clear();
  map.y.label.clear();
  map.x.has_numbers = map.y.has_numbers = false;
}

void draw_iterates(Picture& picture, Comparison& comparison, const Recordings& runs) {
  constexpr Range beside{0.08, 0.54};
  constexpr Range errors_beside{0.64, 0.98};
  constexpr Range above{0.58, page::tall.hi};
  constexpr Range beneath{page::tall.lo, 0.55};
  const Job& job = comparison.job();
  const Courses courses = errors_of_runs(comparison, runs);
  const bool has_curve = !comparison.swept().empty() && job.kind().figure() == Figure::iterates &&
                         courses.size() <= most_in_a_panel;
  if (picture.is_for_terminal()) {
    if (has_curve) return draw_runs_on_curve(picture, comparison, runs, page::full);
    picture.panel(page::full, page::tall).key = KeyPlace::right;
    return draw_errors(picture, job, {courses}, 0);
  }
  const std::vector<Courses> groups = in_panels(courses);
  const bool has_maps = job.variables().size() == 2 && groups.size() <= most_maps &&
                        !shape_the_function(comparison.swept(), job.problem());
  if (groups.size() == 1 && (has_curve || has_maps)) {
    if (has_curve) {
      draw_runs_on_curve(picture, comparison, runs, beside);
    } else {
      picture.panel(beside, page::tall);
      draw_paths(picture, comparison, runs, groups[0]);
    }
    picture.panel(errors_beside, page::tall);
    return draw_errors(picture, job, groups, 0);
  }
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const Range column = page_column(i, groups.size());
    if (has_maps) {
      picture.panel(column, above);
      draw_paths(picture, comparison, runs, groups[i]);
      leave_out_words(picture.current());
    }
    picture.panel(column, has_maps ? beneath : page::tall).has_narrow_key = groups.size() > 1;
    draw_errors(picture, job, groups, i);
  }
}

/// The runs of each method, in the order of the sweep.
std::vector<std::vector<const Contestant*>> by_method(const Comparison& comparison) {
  std::vector<std::vector<const Contestant*>> methods;
  for (const Contestant& one : comparison.contestants()) {
    const auto same =
        std::ranges::find_if(methods, [&](const auto& runs) { return runs[0]->name == one.name; });
    (same == methods.end() ? methods.emplace_back() : *same).push_back(&one);
  }
  return methods;
}

/// What each answer cost, against the first parameter.
void draw_costs(Picture& picture, const Comparison& comparison) {
  Courses courses;
  Series all;
  for (const std::vector<const Contestant*>& runs : by_method(comparison)) {
    Course& course = courses.emplace_back(Course{0, runs[0]->name, {}});
    for (const Contestant* one : runs) {
      const auto cost = static_cast<double>(total(one->outcome.evaluations));
      course.points.push_back(
          {comparison.values_of(*one)[0], one->outcome.verdict.is_done() ? cost : not_a_number});
    }
    append(all, course.points);
  }
  const std::vector<Courses> groups =
      picture.is_for_terminal() ? std::vector<Courses>{courses} : in_panels(courses);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    picture.panel(page_column(i, groups.size()), page::tall).y.has_numbers = i == 0;
    picture.current().has_narrow_key = groups.size() > 1;
    picture.axes(comparison.swept()[0], i == 0 ? "evaluations" : "");
    picture.x_range(padded(extent_of(all, 0), 0.02));
    picture.log_y_for({&all});
    draw_courses(picture, groups[i]);
  }
}

std::vector<Landings> landings_by_method(const Comparison& comparison) {
  std::vector<Landings> all;
  for (const std::vector<const Contestant*>& runs : by_method(comparison)) {
    Landings& landings = all.emplace_back(Landings{runs[0]->name, {}});
    for (const Contestant* one : runs) {
      const Outcome& outcome = one->outcome;
      const bool is_refined = one->reference.source == Reference::Source::refined;
      landings.runs.push_back({one->start, is_refined && outcome.verdict.is_done()
                                               ? one->reference.x
                                           : outcome.verdict.ok() ? outcome.x()
                                                                  : Vector()});
    }
  }
  return all;
}

bool has_basins(const Comparison& comparison) {
  const std::vector<Landings> landings = landings_by_method(comparison);
  return shows_basins(comparison.job(), comparison.swept(), landings[0]) &&
         landings[0].runs.size() > most_in_a_panel;
}

}  // namespace

Pen pen_of_run(std::size_t n) {
  constexpr std::array<std::size_t, most_in_a_panel> choices = {2, 3, 4, 5, 0, 6};
  const std::size_t round = n / choices.size();
  Pen pen = pen::nth(choices[n % choices.size()] + round * (choices.size() + 1));
  pen.letter = static_cast<char>('a' + n % 26);
  return pen;
}

bool draws_iterates(const Comparison& comparison) {
  const bool is_line = comparison.job().kind().figure() == Figure::line;
  const std::size_t room = most_in_a_panel * (is_line ? 3 : most_columns);
  return comparison.swept().empty() ||
         (comparison.contestants().size() <= room && !has_basins(comparison));
}

void draw_comparison(Picture& picture, Comparison& comparison, const Recordings& runs) {
  const Job& job = comparison.job();
  draw_heading(picture, job,
               comparison.has_one_method() ? comparison.contestants()[0].name : "methods compared");
  if (has_basins(comparison)) return draw_basins(picture, job, landings_by_method(comparison));
  if (runs.empty()) return draw_costs(picture, comparison);
  if (job.kind().figure() == Figure::line) return draw_steps_on_phi(picture, comparison, runs);
  draw_iterates(picture, comparison, runs);
}

}  // namespace nadir
