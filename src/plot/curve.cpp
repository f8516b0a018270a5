#include "plot/curve.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace nadir {
namespace {

/// Follows the larger half of a change in f. A continuous change shrinks away; a pole or a jump
/// does not.
bool breaks_between(const std::function<double(double)>& f, Point a, Point b) {
  const double change = std::abs(b.y - a.y);
  for (int halvings = 0; halvings < 30; ++halvings) {
    const Point middle{halfway(a.x, b.x), f(halfway(a.x, b.x))};
    if (!std::isfinite(middle.y)) return true;
    (std::abs(middle.y - a.y) > std::abs(middle.y - b.y) ? b : a) = middle;
    if (std::abs(b.y - a.y) < change / 8) return false;
  }
  return true;
}

/// All the values, unless a few stand far out from the rest.
Range view_of(std::vector<double> values, bool has_breaks) {
  if (values.empty()) return {-1, 1};
  std::sort(values.begin(), values.end());
  const Range all{values.front(), values.back()};
  const Range most{values[values.size() / 20], values[values.size() - 1 - values.size() / 20]};
  if (width(most) == 0 || (!has_breaks && width(all) < 1e3 * width(most))) return all;
  return {std::max(all.lo, most.lo - width(most) / 2), std::min(all.hi, most.hi + width(most) / 2)};
}

}  // namespace

Curve trace_curve(const std::function<double(double)>& f, Range range,
                  const std::vector<double>& marks) {
  constexpr int parts = 1200;
  std::vector<double> xs;
  for (int i = 0; i <= parts; ++i)
    xs.push_back(confine(part_way(range.lo, range.hi, static_cast<double>(i) / parts), range));
  std::copy_if(marks.begin(), marks.end(), std::back_inserter(xs),
               [&](double x) { return contains(range, x); });
  std::sort(xs.begin(), xs.end());
  Curve curve{};
  std::vector<double> values;
  bool has_breaks = false;
  Point last{0, not_a_number};
  for (const double x : xs) {
    const Point point{x, f(x)};
    if (std::abs(point.y - last.y) > 1e-9 * std::abs(point.y) && breaks_between(f, last, point)) {
      curve.points.emplace_back();
      has_breaks = true;
    }
    curve.points.push_back({point.x, point.y});
    if (std::abs(point.y) < largest_drawn) values.push_back(point.y);
    last = point;
  }
  curve.view = view_of(std::move(values), has_breaks);
  return curve;
}

Curve curve_of(const Job& job, Range range, const std::vector<double>& marks) {
  if (FormulaFunction* formula = job.formula()) {
    return trace_curve([formula](double x) { return formula->value({&x, 1}); }, range, marks);
  }
  Curve curve{};
  for (const auto& [x, value] : job.external()->known_values())
    curve.points.push_back({x[0], value});
  curve.view = extent_of(curve.points, 1);
  return curve;
}

void draw_curve(Picture& picture, const Job& job, const Curve& curve, std::string_view title) {
  picture.draw(curve.points,
               job.formula() != nullptr ? pen::line(ink::curve, 2.5)
                                        : pen::line(ink::curve, 1, Dash::dashed),
               title);
}

void draw_numbers(Picture& picture, const Stepped& points, Range across, Range up) {
  Stepped shown;
  for (std::size_t i = 0; i < points.points.size(); ++i) {
    const std::vector<double>& point = points.points[i];
    const auto digits = static_cast<double>(number_text(point[2]).size());
    const auto crowds = [&](const std::vector<double>& other) {
      return std::abs(other[0] - point[0]) < (0.01 + 0.02 * digits) * width(across) &&
             std::abs(other[1] - point[1]) < 0.06 * width(up);
    };
    if (shown.points.size() < 30 && contains(across, point[0]) && contains(up, point[1]) &&
        std::ranges::none_of(shown.points, crowds)) {
      shown.add(points.steps[i], {point});
    }
  }
  picture.draw_growing(shown, {.colour = ink::point, .kind = PenKind::number});
}

void draw_heading(Picture& picture, const Job& job, std::string_view note) {
  picture.heading = fmt::format("{} {}{}{}", name_of(job.problem().command),
                                printable(job.subject(), 44), note.empty() ? "" : ":  ", note);
}

std::string outcome_words(const Outcome& result, std::string_view answer) {
  const std::string_view method = result.method;
  if (result.verdict.ok()) return fmt::format("{} by {}", answer, method);
  const Status status = result.verdict.status();
  const std::string steps = counted(static_cast<std::size_t>(result.iterations), "step");
  if (status == Status::stepped) return fmt::format("{} of {}", steps, method);
  if (status == Status::limit) return fmt::format("{} stopped after {}", method, steps);
  return fmt::format("no answer from {} ({})", method, name_of(status));
}

Series correct_digits(const Recorder& rows, const Big& solution, int most) {
  Series digits;
  double best = 0;
  for (std::size_t i = 0; i < rows.precise_x.size() && best < most; ++i) {
    const Big size = solution == 0 ? Big(1) : abs(solution);
    // A method is as good as its best point, whatever it probes next.
    best = std::fmax(best, log2_of(size / abs(rows.precise_x[i] - solution)) * std::log10(2.0));
    if (best > 0)
      digits.push_back({static_cast<double>(rows.scalar[i].k), std::min<double>(best, most)});
  }
  return digits;
}

void draw_answer(Picture& picture, const Vector& point) {
  picture.draw({point}, pen::marks(ink::answer, Mark::ring, 2.4), "answer");
}

void set_digits_axis(Picture& picture, int most) {
  picture.y_range({0.5, 1.3 * most});
  picture.current().y.is_logarithmic = true;
}

}  // namespace nadir
