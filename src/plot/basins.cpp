#include "plot/basins.hpp"

#include <algorithm>
#include <set>

#include "plot/comparison.hpp"
#include "plot/contours.hpp"

namespace nadir {
namespace {

/// Where the starts lie.
struct Lattice {
  MapArea area;
  double cell_width, cell_height;  ///< 0 unless the starts fill a grid.
};

/// The spacing of values that are evenly spaced, and otherwise 0.
double even_spacing(const std::set<double>& values) {
  if (values.size() < 2) return 0;
  const double first = *values.begin();
  const double spacing = (*values.rbegin() - first) / static_cast<double>(values.size() - 1);
  double expected = first;
  for (const double value : values) {
    if (std::abs(value - expected) > spacing / 8) return 0;
    expected += spacing;
  }
  return spacing;
}

Lattice lattice_of(const Landings& landings) {
  std::set<double> xs;
  std::set<double> ys;
  Series all;
  for (const Landing& run : landings.runs) {
    xs.insert(run.start[0]);
    ys.insert(run.start[1]);
    all.insert(all.end(), {run.start, run.solution});
  }
  const double dx = even_spacing(xs);
  const double dy = even_spacing(ys);
  if (dx == 0 || dy == 0 || xs.size() * ys.size() > landings.runs.size())
    return {{padded(extent_of(all, 0), 0.1), padded(extent_of(all, 1), 0.1)}, 0, 0};
  return {{{*xs.begin() - dx / 2, *xs.rbegin() + dx / 2},
           {*ys.begin() - dy / 2, *ys.rbegin() + dy / 2}},
          dx,
          dy};
}

/// Solutions that a picture could not tell apart are one.
bool look_alike(const Vector& a, const Vector& b, MapArea area) {
  constexpr double resolution = 0.01;
  return std::abs(a[0] - b[0]) <= resolution * width(area.across) &&
         std::abs(a[1] - b[1]) <= resolution * width(area.up);
}

/// Those that the most runs reach, as many as there are colours, from left to right.
Series main_solutions(const std::vector<Landings>& methods, MapArea area) {
  std::vector<std::pair<Vector, int>> counts;
  for (const Landings& landings : methods) {
    for (const Landing& run : landings.runs) {
      if (run.solution.empty()) continue;
      const auto same = std::ranges::find_if(
          counts, [&](const auto& known) { return look_alike(known.first, run.solution, area); });
      ++(same == counts.end() ? counts.emplace_back(run.solution, 0) : *same).second;
    }
  }
  std::ranges::stable_sort(counts, std::greater(), [](const auto& one) { return one.second; });
  counts.resize(std::min(counts.size(), most_in_a_panel));
  Series solutions;
  for (const auto& [solution, count] : counts) solutions.push_back(solution);
  std::ranges::sort(solutions);
  return solutions;
}

Colour paler(Colour colour) { return (colour >> 1U & 0x7F7F7FU) + 0x808080U; }

std::string place_text(const Vector& solution, MapArea area) {
  const auto shown = [](double x, Range range) {
    return std::abs(x) < 1e-6 * width(range) ? 0 : x;
  };
  return fmt::format("({:.4g}, {:.4g})", shown(solution[0], area.across),
                     shown(solution[1], area.up));
}

/// The starts that lead to each of `solutions`, then those that lead to others, and then to none.
std::vector<Series> starts_by_fate(const Landings& landings, const Series& solutions,
                                   MapArea area) {
  std::vector<Series> starts(solutions.size() + 2);
  for (const Landing& run : landings.runs) {
    const auto is_its = [&](const Vector& one) { return look_alike(one, run.solution, area); };
    const auto fate =
        run.solution.empty()
            ? starts.end() - 1
            : starts.begin() + (std::ranges::find_if(solutions, is_its) - solutions.begin());
    fate->push_back(run.start);
  }
  return starts;
}

void draw_starts(Picture& picture, const Series& starts, const Lattice& lattice, Pen marks,
                 std::string_view title) {
  if (lattice.cell_width == 0 || picture.is_for_terminal())
    return picture.draw(starts, marks, title);
  Series cells;
  for (const Vector& x : starts) {
    append(cells, outline({x[0] - lattice.cell_width / 2, x[0] + lattice.cell_width / 2},
                          {x[1] - lattice.cell_height / 2, x[1] + lattice.cell_height / 2}));
  }
  picture.draw(cells, pen::area(paler(marks.colour)), title);
}

void draw_fates(Picture& picture, const Landings& landings, const Series& solutions,
                const Lattice& lattice) {
  constexpr Colour other_solution = 0x8C6D31;
  constexpr Colour no_solution = 0xCCCCCC;
  const std::vector<Series> starts = starts_by_fate(landings, solutions, lattice.area);
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    Pen marks = pen_of_run(i);
    marks.width = 0;
    draw_starts(picture, starts[i], lattice, marks, place_text(solutions[i], lattice.area));
  }
  draw_starts(picture, starts[solutions.size()], lattice,
              {.colour = other_solution, .mark = Mark::plus, .letter = '+'}, "other solutions");
  draw_starts(picture, starts.back(), lattice,
              {.colour = no_solution, .mark = Mark::cross, .letter = '-'}, "no answer");
}

/// Panels of about equal sides, row by row, that leave the right of the page to a key.
std::vector<MapArea> basin_panels(std::size_t count) {
  constexpr MapArea all{{0.07, 0.78}, {0.14, page::tall.hi}};
  constexpr double gap_across = 0.02;
  constexpr double gap_up = 0.14;  // for the numbers and the method's name
  const double rows = std::round(std::sqrt(static_cast<double>(count) / page_shape));
  const double columns = std::ceil(static_cast<double>(count) / rows);
  const double wide = (width(all.across) + gap_across) / columns;
  const double high =
      std::min((width(all.up) + gap_up) / rows, (wide - gap_across) * page_shape + gap_up);
  std::vector<MapArea> panels;
  for (std::size_t i = 0; i < count; ++i) {
    const double row = std::floor(static_cast<double>(i) / columns);
    const double left = all.across.lo + wide * (static_cast<double>(i) - row * columns);
    const double top = all.up.hi - high * row;
    panels.push_back({{left, left + wide - gap_across}, {top - high + gap_up, top}});
  }
  return panels;
}

/// Takes the titles from a panel's layers. Each new one becomes an entry: a layer whose one point
/// lies `outside` the frame.
void take_key_entries(Panel& panel, std::vector<Layer>& entries, const Vector& outside) {
  for (Layer& layer : panel.layers) {
    const std::string title = std::exchange(layer.title, "");
    if (!title.empty() && std::ranges::find(entries, title, &Layer::title) == entries.end())
      entries.push_back({{{outside}, {}}, layer.pen, title});
  }
}

}  // namespace

Landings landings_of(const Job& job, const std::vector<SweepPoint>& points) {
  Landings landings{std::string(job.kind().method_name()), {}};
  for (const SweepPoint& point : points) landings.runs.push_back({point.start, point.solution});
  return landings;
}

bool shows_basins(const Job& job, const Names& parameters, const Landings& landings) {
  const auto starts_elsewhere = [&](const Landing& run) {
    return run.start != landings.runs[0].start;
  };
  return job.variables().size() == 2 && job.kind().figure() == Figure::path &&
         !shape_the_function(parameters, job.problem()) &&
         std::ranges::any_of(landings.runs, starts_elsewhere);
}

void draw_basins(Picture& picture, const Job& job, const std::vector<Landings>& methods) {
  constexpr Range alone{0.22, 0.64};
  const Lattice lattice = lattice_of(methods[0]);
  const Series solutions = main_solutions(methods, lattice.area);
  const Pen rings = pen::marks(0, Mark::ring, 1.2);
  if (methods.size() == 1 || picture.is_for_terminal()) {
    if (methods.size() > 1) draw_heading(picture, job, methods[0].method);
    picture.panel(alone, page::tall).key = KeyPlace::right;
    draw_fates(picture, methods[0], solutions, lattice);
    draw_map_of(picture, job, lattice.area, solutions);
    return picture.draw(solutions, rings);
  }
  const std::vector<MapArea> places = basin_panels(methods.size());
  const auto top_right =
      std::ranges::max_element(places, {}, [](MapArea one) { return one.across.hi; });
  const Vector outside = {padded(lattice.area.across, 1).hi, padded(lattice.area.up, 1).hi};
  std::vector<Layer> entries;
  // The panel at the top right comes last, since it has the key for all.
  for (std::size_t n = 1; n <= methods.size(); ++n) {
    const std::size_t i =
        (static_cast<std::size_t>(top_right - places.begin()) + n) % methods.size();
    Panel& panel = picture.panel(places[i].across, places[i].up);
    panel.x = {.label = methods[i].method, .range = lattice.area.across};
    panel.y = {.label = "",
               .range = lattice.area.up,
               .has_numbers = places[i].across.lo == places[0].across.lo};
    panel.key = KeyPlace::right;
    draw_fates(picture, methods[i], solutions, lattice);
    picture.draw(solutions, rings);
    take_key_entries(panel, entries, outside);
  }
  std::ranges::sort(entries, {}, &Layer::title);
  for (const Layer& entry : entries) picture.draw(entry.points, entry.pen, entry.title);
}

}  // namespace nadir
