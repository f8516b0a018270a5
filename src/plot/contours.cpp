#include "plot/contours.hpp"

#include <array>

#include "base/text.hpp"
#include "plot/landmarks.hpp"

namespace nadir {
namespace {

constexpr std::size_t grid_size = 121;
constexpr int level_count = 12;
/// Beyond this ratio of its sides, a path on equal axes would be a sliver.
constexpr double most_stretch = 12;

double grid_place(Range range, std::size_t i) {
  return part_way(range.lo, range.hi, static_cast<double>(i) / (grid_size - 1));
}

/// The roundest number between two others.
double round_between(double a, double b) {
  const double unit = std::pow(10.0, std::floor(std::log10(std::abs(b - a))));
  return std::isnormal(unit) ? std::round(halfway(a, b) / unit) * unit + 0.0 : a;
}

/// Round levels that part the picture into bands of about equal area, and closer ones about the
/// best value. They rise.
Vector contour_levels(Vector values, double sign) {
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  std::ranges::sort(values, [sign](double a, double b) { return sign * a < sign * b; });
  const auto at = [&](double band) {
    return values[static_cast<std::size_t>(std::pow(band / (level_count + 1), 1.8) *
                                           static_cast<double>(values.size()))];
  };
  Vector levels;
  for (int i = 1; i <= level_count && !values.empty(); ++i)
    levels.push_back(round_between(at(i - 0.2), at(i + 0.2)));
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  return levels;
}

/// Marching squares: a segment across each cell whose edges the level crosses.
Series contour(const Vector& values, double level, MapArea area) {
  Series segments;
  for (std::size_t at = 0; at + grid_size + 1 < values.size(); ++at) {
    if (at % grid_size == grid_size - 1) continue;
    const std::array corners = {at, at + 1, at + 1 + grid_size, at + grid_size, at};
    int crossings = 0;
    for (std::size_t edge = 0; edge < 4; ++edge) {
      const std::size_t a = corners[edge];
      const std::size_t b = corners[edge + 1];
      if ((values[a] < level) == (values[b] < level)) continue;
      const double t = (level - values[a]) / (values[b] - values[a]);
      segments.push_back(
          {part_way(grid_place(area.across, a % grid_size), grid_place(area.across, b % grid_size),
                    t),
           part_way(grid_place(area.up, a / grid_size), grid_place(area.up, b / grid_size), t)});
      if (++crossings % 2 == 0) segments.emplace_back();
    }
  }
  return segments;
}

/// The point of a contour that is farthest from the edges, the other labels and the path.
std::optional<Vector> place_for_label(double level, const Series& segments, const Series& taken,
                                      MapArea area) {
  const double least_room = 0.02 + 0.01 * static_cast<double>(fmt::format("{:.10g}", level).size());
  std::optional<Vector> best;
  double most_room = least_room;
  for (const Vector& point : segments) {
    if (point.empty()) continue;
    const double u = (point[0] - area.across.lo) / width(area.across);
    const double v = (point[1] - area.up.lo) / width(area.up);
    double room = 1.5 * std::min({u, 1 - u, v, 1 - v});
    for (const Vector& other : taken) {
      if (!other.empty())
        room = std::min(room, std::hypot((point[0] - other[0]) / width(area.across) / 1.5,
                                         (point[1] - other[1]) / width(area.up)));
    }
    if (room > most_room) {
      most_room = room;
      best = point;
    }
  }
  return best;
}

template <class F>
Vector on_grid(MapArea area, F f) {
  Vector values;
  for (std::size_t at = 0; at < grid_size * grid_size; ++at)
    values.push_back(
        f({grid_place(area.across, at % grid_size), grid_place(area.up, at / grid_size)}));
  return values;
}

/// Polygons that cover the negative values: one for each run of whole cells, and one for each cell
/// that the edge crosses.
Series where_negative(const Vector& values, MapArea area) {
  const auto x = [&](std::size_t at) { return grid_place(area.across, at % grid_size); };
  const auto y = [&](std::size_t at) { return grid_place(area.up, at / grid_size); };
  const auto is_negative = [&](std::size_t at) { return values[at] < 0; };
  Series polygons;
  std::size_t run = 0;
  for (std::size_t at = 0; at + grid_size < values.size(); ++at) {
    const std::array corners = {at, at + 1, at + 1 + grid_size, at + grid_size, at};
    const bool is_cell = at % grid_size < grid_size - 1;
    if (is_cell && std::ranges::all_of(corners, is_negative)) {
      ++run;
      continue;
    }
    if (run > 0) append(polygons, outline({x(at - run), x(at)}, {y(at), y(at + grid_size)}));
    run = 0;
    if (!is_cell || std::ranges::none_of(corners, is_negative)) continue;
    for (std::size_t edge = 0; edge < 4; ++edge) {
      const std::size_t a = corners[edge];
      const std::size_t b = corners[edge + 1];
      if (is_negative(a)) polygons.push_back({x(a), y(a)});
      if (is_negative(a) == is_negative(b)) continue;
      const double exact = values[a] / (values[a] - values[b]);
      const double t = std::isnan(exact) ? 0.5 : exact;
      polygons.push_back({part_way(x(a), x(b), t), part_way(y(a), y(b), t)});
    }
    polygons.emplace_back();
  }
  return polygons;
}

/// Each equation's curve, or each constraint's edge, with the points that are not allowed in grey.
/// Returns some points of the curves.
Series draw_relations(Picture& picture, const Job& job, MapArea area) {
  constexpr std::size_t rows_between_samples = 9;  // three segments, each with its break
  constexpr Colour barred = 0xE8E8E8;
  // The path has the vermilion, and the contours the blue.
  constexpr std::array<Colour, 5> inks = {ink::second, ink::answer, ink::black, ink::orange,
                                          ink::sky};
  constexpr std::array dashes = {Dash::solid, Dash::dashed};
  const Bounds& bounds = job.options().bounds;
  const Vector slack = on_grid(area, [&](const Vector& x) {
    double least = infinity;
    for (std::size_t i = 0; i < x.size(); ++i)
      least = std::min({least, x[i] - bounds.of(i).lo, bounds.of(i).hi - x[i]});
    for (const Relation& relation : job.relations()) {
      const double value = relation.is_equality ? infinity : relation.value(x);
      least = std::min(least, std::isnan(value) ? -infinity : value);
    }
    return least;
  });
  picture.draw(where_negative(slack, area), pen::area(barred));
  Series samples;
  for (std::size_t i = 0; i < job.relations().size(); ++i) {
    const Relation& relation = job.relations()[i];
    const Vector values = on_grid(area, [&](const Vector& x) {
      return bounds.exclude(x) ? not_a_number : relation.value(x);
    });

    const Series curve = contour(values, 0, area);
    for (std::size_t j = 0; j < curve.size(); j += rows_between_samples)
      samples.push_back(curve[j]);
    picture.draw(curve,
                 {.colour = inks[i % inks.size()],
                  .width = 2.5,
                  .dash = dashes[i / inks.size() % dashes.size()],
                  .letter = '.'},
                 i < inks.size() * dashes.size() ? printable(relation.text, 24) : "");
  }
  return samples;
}

MapArea area_around(const Series& points, double shape) {
  const MapArea tight{padded(extent_of(points, 0), 0.2), padded(extent_of(points, 1), 0.2)};
  const double across = width(tight.across);
  const double up = width(tight.up) * shape;
  if (!(std::max(across / up, up / across) < most_stretch)) return tight;
  const auto around = [](Range range, double size) {
    return Range{halfway(range.lo, range.hi) - size / 2, halfway(range.lo, range.hi) + size / 2};
  };
  return {around(tight.across, std::max(across, up)),
          around(tight.up, std::max(across, up) / shape)};
}

}  // namespace

MapArea draw_map(Picture& picture, const Job& job, const Series& points, Range panel,
                 bool is_alone) {
  Series held = points;
  append(held, landmarks(job, points));
  const MapArea area = area_around(held, page_shape * width(panel) / width(page::tall));
  picture.current().keeps_shape = true;
  draw_map_of(picture, job, area, points, is_alone);
  return area;
}

void draw_map_of(Picture& picture, const Job& job, MapArea area, const Series& points,
                 bool is_alone) {
  constexpr std::size_t most_avoided = 200;
  picture.axes(job.variables()[0], job.variables()[1]);
  picture.x_range(area.across);
  picture.y_range(area.up);
  Series taken = draw_relations(picture, job, area);
  if (job.formula() == nullptr || (picture.is_for_terminal() && !is_alone)) return;
  const Vector values = on_grid(area, [&](const Vector& x) {
    return job.options().bounds.exclude(x) ? not_a_number : job.formula()->value(x);
  });
  const Vector levels = contour_levels(values, orientation(job.options().goal));
  taken.insert(taken.end(), points.begin(),
               points.begin() + static_cast<std::ptrdiff_t>(std::min(points.size(), most_avoided)));
  Series labels;
  for (std::size_t i = 0; i < levels.size(); i += picture.is_for_terminal() ? 3U : 1U) {
    const Series segments = contour(values, levels[i], area);
    const double height = static_cast<double>(i) / static_cast<double>(levels.size());
    const auto shade = [height](int low, int high) {
      return static_cast<Colour>(std::lround(part_way(low, high, height)));
    };
    const Colour blue = shade(8, 175) << 16U | shade(69, 208) << 8U | shade(148, 232);
    picture.draw(segments, {.colour = blue, .width = 1.1, .letter = '.'});
    if (const std::optional<Vector> place = place_for_label(levels[i], segments, taken, area)) {
      taken.push_back(*place);
      labels.push_back({(*place)[0], (*place)[1], levels[i]});
    }
  }
  picture.draw(labels, {.colour = 0x2B5C8A, .kind = PenKind::level});
}

}  // namespace nadir
