// Makes room on the page for a picture's text, in the same way for each renderer.
#pragma once

#include <optional>

#include "plot/picture.hpp"

namespace nadir {

struct Tick {
  double at;
  std::string text;
  std::optional<int> power = {};  ///< The text is raised to it.
};

struct Ticks {
  std::vector<Tick> x, y;
};

/// Its entries run down each column in turn. Lengths are fractions of the page.
struct Key {
  std::size_t rows = 0;
  double left = 0, top = 0, column_width = 0, row_height = 0;
  double text_scale = 1;
};

struct Frame {
  Range across, up;  ///< Where the panel stands, once its numbers and its key have their room.
  std::string x_label, y_label;  ///< Cut to the length of their axes.
  Ticks ticks;
  std::vector<Ticks> close_up_ticks;
  Key key;
};

/// A frame for each panel.
std::vector<Frame> arrange(const Picture& picture);

/// The size of a heading that fits the page, beside that of other text.
double heading_scale(std::string_view heading);

}  // namespace nadir
