// What a figure shows, apart from how it is rendered: by gnuplot, or by the page's script.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/real.hpp"

namespace nadir {

/// Rows of x, y and perhaps more. An empty row, or one with a number that is not finite, breaks the
/// line.
using Series = std::vector<std::vector<double>>;

/// The sizes that an axis holds. Beyond them a range has no room to be padded and divided.
inline constexpr double least_drawn = 1e-300, largest_drawn = 1e300;

/// 0xRRGGBB.
using Colour = std::uint32_t;

/// Okabe and Ito's colours, which readers with any colour vision can tell apart.
namespace ink {
inline constexpr Colour curve = 0x0072B2;
inline constexpr Colour point = 0xD55E00;
inline constexpr Colour answer = 0x009E73;
inline constexpr Colour second = 0xCC79A7;
inline constexpr Colour black = 0x000000, orange = 0xE69F00, sky = 0x56B4E9;
inline constexpr Colour faint = 0x888888;
}  // namespace ink

/// In the order of gnuplot's point types.
enum class Mark {
  none,
  plus,
  cross,
  star,
  open_square,
  square,
  ring,
  dot,
  open_triangle,
  triangle,
  open_wedge,
  wedge,
  open_diamond,
  diamond
};

/// In the order of gnuplot's dash types.
enum class Dash { solid, dashed, dotted, dash_dot, dash_dot_dot };

enum class PenKind {
  path,    ///< A line if it has a width, and a mark at each point if it has one.
  area,    ///< Each unbroken run of rows is a filled polygon. A terminal leaves it out.
  number,  ///< The third column, above each point.
  level,   ///< The third column, small, and on a white ground at each point.
};

struct Pen {
  Colour colour = 0;
  double width = 0;
  Mark mark = Mark::none;
  double size = 1;  ///< Of a mark.
  Dash dash = Dash::solid;
  std::size_t mark_every = 1;
  char letter = 0;  ///< If there is one, a terminal shows it at each point, and no line.
  PenKind kind = PenKind::path;
  double opacity = 1;  ///< Of an area.
};

namespace pen {
constexpr Pen line(Colour colour, double width = 1, Dash dash = Dash::solid) {
  return {.colour = colour, .width = width, .dash = dash};
}
constexpr Pen marks(Colour colour, Mark mark = Mark::dot, double size = 1) {
  return {.colour = colour, .mark = mark, .size = size};
}
constexpr Pen marked_line(Colour colour, Mark mark = Mark::dot) {
  return {.colour = colour, .width = 2, .mark = mark, .size = 0.8};
}
constexpr Pen area(Colour colour, double opacity = 1) {
  return {.colour = colour, .kind = PenKind::area, .opacity = opacity};
}
/// A marked line that differs from those before it.
Pen nth(std::size_t i);
}  // namespace pen

/// Points that each belong to a step: a row of the run's table, counted from 0.
struct Stepped {
  Series points;
  std::vector<std::size_t> steps;

  void add(std::size_t step, const Series& more);
};

/// When a page shows a point.
enum class Timing { always, from_its_step, at_its_step };

struct Layer : Stepped {
  Pen pen;
  std::string title;  ///< Empty for a layer that stays out of the key.
  Timing timing = Timing::always;
  std::size_t still_steps = SIZE_MAX;  ///< A still picture shows the steps before this one.

  /// What a still picture shows of it.
  [[nodiscard]] Series still() const;
};

struct PanelAxis {
  std::string label;
  Range range{-1, 1};
  bool is_logarithmic = false;
  bool is_whole = false;  ///< It counts something, so its ticks are at whole numbers.
  bool has_numbers = true;
};

enum class KeyPlace { below, right };

/// Other ranges, from a step on that is too small to see on the whole panel, or outside it.
struct CloseUp {
  std::size_t step;
  Range across, up;
};

/// Its width over its height.
inline constexpr double page_shape = 16.0 / 9;

struct Panel {
  Range across, up;  ///< As fractions of the page.
  PanelAxis x, y;
  KeyPlace key = KeyPlace::below;
  bool has_narrow_key = false;  ///< One column, so that it stands apart from its neighbours'.
  bool keeps_shape = false;     ///< Its axes have one scale, so that angles are true.
  std::vector<Layer> layers;
  std::vector<CloseUp> close_ups;
};

/// The lines of a run's table: a row for each step.
struct StepTable {
  std::string header;
  std::vector<std::string> rows;
};

/// A terminal has room for one panel only. Only a page shows a step at a time.
enum class Medium { still, terminal, page };

class Picture {
 public:
  explicit Picture(Medium medium) : medium_(medium) {}

  /// Starts the next panel, at fractions of the page. All that follows is about that panel.
  Panel& panel(Range across, Range up);
  Panel& current() { return panels_.back(); }
  void axes(std::string_view x_label, std::string_view y_label);
  void x_range(Range range) { current().x.range = range; }
  void y_range(Range range) { current().y.range = range; }
  /// An x axis for the iterations from 0 to `last`.
  void count_iterations(double last);
  /// A logarithmic y axis that holds the positive values in the second column of each series.
  void log_y_for(const std::vector<const Series*>& all);

  void draw(const Series& rows, const Pen& pen, std::string_view title = {});
  /// On a page each point appears at its step, and stays.
  void draw_growing(const Stepped& rows, const Pen& pen, std::string_view title = {});
  /// On a page each point is there at its step only. A still picture has the first `still_steps`.
  void draw_passing(const Stepped& rows, const Pen& pen, std::string_view title = {},
                    std::size_t still_steps = 0);

  [[nodiscard]] bool is_for_terminal() const { return medium_ == Medium::terminal; }
  [[nodiscard]] bool is_for_page() const { return medium_ == Medium::page; }
  [[nodiscard]] const std::vector<Panel>& panels() const { return panels_; }

  std::string heading;
  StepTable table;  ///< Without one, a page is a still picture.

 private:
  void add(Layer layer);

  Medium medium_;
  std::vector<Panel> panels_;
};

inline void append(Series& rows, const Series& more) {
  rows.insert(rows.end(), more.begin(), more.end());
}
/// False for a row that breaks a line.
bool is_drawable(const std::vector<double>& row);
/// The corners of a box, and then a break.
Series outline(Range across, Range up);
/// The range of the finite values of a column; reversed if there are none.
Range extent_of(const Series& rows, std::size_t column);
/// Widened by a fraction on each side, and never of no width.
Range padded(Range range, double fraction);

}  // namespace nadir
