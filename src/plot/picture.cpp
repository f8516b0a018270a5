#include "plot/picture.hpp"

#include <algorithm>
#include <array>

namespace nadir {

Pen pen::nth(std::size_t i) {
  constexpr std::array<Colour, 7> colours = {ink::black,  ink::curve,  ink::point, ink::answer,
                                             ink::second, ink::orange, ink::sky};
  constexpr std::array shapes = {Mark::dot,         Mark::square,        Mark::triangle,
                                 Mark::diamond,     Mark::wedge,         Mark::ring,
                                 Mark::open_square, Mark::open_triangle, Mark::open_diamond,
                                 Mark::open_wedge,  Mark::plus,          Mark::cross};
  constexpr std::array dashes = {Dash::solid, Dash::dashed, Dash::dotted, Dash::dash_dot,
                                 Dash::dash_dot_dot};
  Pen pen = marked_line(colours[i % colours.size()], shapes[i % shapes.size()]);
  pen.dash = dashes[i / colours.size() % dashes.size()];
  return pen;
}

void Stepped::add(std::size_t step, const Series& more) {
  append(points, more);
  steps.resize(points.size(), step);
}

Series Layer::still() const {
  Series shown;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (timing == Timing::always || steps[i] < still_steps) shown.push_back(points[i]);
  }
  return shown;
}

Panel& Picture::panel(Range across, Range up) {
  Panel& added = panels_.emplace_back();
  added.across = across;
  added.up = up;
  return added;
}

void Picture::axes(std::string_view x_label, std::string_view y_label) {
  current().x.label = x_label;
  current().y.label = y_label;
}

void Picture::count_iterations(double last) {
  current().x = {.label = "iteration k", .range = {0, std::max(1.0, last)}, .is_whole = true};
}

void Picture::log_y_for(const std::vector<const Series*>& all) {
  Range range{infinity, 0};
  for (const Series* rows : all) {
    for (const std::vector<double>& row : *rows) {
      if (row.size() > 1 && row[1] > 0 && row[1] < infinity)
        range = {std::min(range.lo, row[1]), std::max(range.hi, row[1])};
    }
  }
  if (range.hi == 0) range = {1, 1};
  y_range({std::max(range.lo, least_drawn) / 3,
           std::clamp(range.hi, 10 * least_drawn, largest_drawn) * 3});
  current().y.is_logarithmic = true;
}

void Picture::draw(const Series& rows, const Pen& pen, std::string_view title) {
  add({{rows, {}}, pen, std::string(title)});
}

void Picture::draw_growing(const Stepped& rows, const Pen& pen, std::string_view title) {
  add({rows, pen, std::string(title), Timing::from_its_step});
}

void Picture::draw_passing(const Stepped& rows, const Pen& pen, std::string_view title,
                           std::size_t still_steps) {
  add({rows, pen, std::string(title), Timing::at_its_step, still_steps});
}

void Picture::add(Layer layer) {
  if (is_for_terminal() && layer.pen.kind == PenKind::area) return;
  if (std::ranges::any_of(is_for_page() ? layer.points : layer.still(), is_drawable))
    current().layers.push_back(std::move(layer));
}

bool is_drawable(const std::vector<double>& row) {
  return !row.empty() && std::ranges::all_of(row, [](double x) { return std::abs(x) < 1e305; });
}

Series outline(Range across, Range up) {
  return {{across.lo, up.lo}, {across.hi, up.lo}, {across.hi, up.hi},
          {across.lo, up.hi}, {across.lo, up.lo}, {}};
}

Range extent_of(const Series& rows, std::size_t column) {
  Range range{infinity, -infinity};
  for (const std::vector<double>& row : rows) {
    if (column < row.size() && std::abs(row[column]) < largest_drawn)
      range = {std::min(range.lo, row[column]), std::max(range.hi, row[column])};
  }
  return range;
}

Range padded(Range range, double fraction) {
  if (!(range.lo <= range.hi)) return {-1, 1};
  const double size = farthest_from_zero(range);
  const double margin = width(range) > 1e-12 * size + least_drawn ? fraction * width(range)
                        : size > least_drawn                      ? size / 2
                                                                  : 1;
  return {range.lo - margin, range.hi + margin};
}

}  // namespace nadir
