#include "plot/arrangement.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"

namespace nadir {
namespace {

// As fractions of the page, in DejaVu Sans, which is as wide as sans-serif fonts come.
constexpr double letter_width = 0.0086;
constexpr double text_height = 0.036;
constexpr double page_edge = 0.008;
constexpr double y_label_width = 0.045;
constexpr double x_label_height = 0.106;  ///< With the numbers above it.
constexpr double sample_letters = 6.5;    ///< The room for a key's sample, and the gap after it.

double letters_in(std::string_view text) { return static_cast<double>(character_count(text)); }

/// `length` is a fraction of the page's width.
std::string cut_to(std::string_view label, double length) {
  return printable(label, static_cast<std::size_t>(length / letter_width));
}

double widest(const std::vector<Tick>& ticks) {
  double most = 0;
  for (const Tick& tick : ticks) {
    most = std::max(
        most, letters_in(tick.text) + (tick.power ? letters_in(std::to_string(*tick.power)) : 0));
  }
  return most * letter_width;
}

/// The multiples of `unit` in a range.
std::vector<double> multiples_in(Range range, double unit) {
  constexpr double rounding = 1e-9;
  const double first = std::ceil(range.lo / unit - rounding);
  const double count = std::floor(range.hi / unit + rounding) - first + 1;
  std::vector<double> all(count > 0 ? static_cast<std::size_t>(count) : 0);
  for (std::size_t i = 0; i < all.size(); ++i)
    all[i] = (first + static_cast<double>(i)) * unit + 0.0;
  return all;
}

/// The least of 1, 2 and 5 times a power of ten that is no less than `size`.
double round_unit(double size) {
  const double power = std::pow(10.0, std::floor(std::log10(size)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * power >= size) return factor * power;
  }
  return 10 * power;
}

std::vector<Tick> even_ticks(Range range, double parts, bool is_whole) {
  const double unit = std::max(round_unit(half_width(range) / parts * 2), is_whole ? 1.0 : 0.0);
  std::vector<Tick> ticks;
  if (!std::isnormal(unit)) return ticks;
  const double needed =
      std::floor(std::log10(farthest_from_zero(range))) - std::floor(std::log10(unit)) + 1;
  const int digits = static_cast<int>(std::clamp(needed, 6.0, 17.0));
  for (const double at : multiples_in(range, unit))
    ticks.push_back({at, fmt::format("{:.{}g}", at, digits)});
  return ticks;
}

std::vector<Tick> logarithmic_ticks(Range range, double parts) {
  const Range powers{std::log10(range.lo), std::log10(range.hi)};
  std::vector<Tick> ticks;
  if (!is_bounded(powers)) return ticks;
  if (width(powers) < 1) return even_ticks(range, parts / 2, false);
  if (3 * width(powers) <= parts) {
    for (const double power : multiples_in({powers.lo - 1, powers.hi}, 1)) {
      for (const double factor : {1.0, 2.0, 5.0}) {
        const double at = factor * std::pow(10.0, power);
        if (contains(range, at)) ticks.push_back({at, fmt::format("{:g}", at)});
      }
    }
    return ticks;
  }
  for (const double power : multiples_in(powers, std::max(1.0, round_unit(width(powers) / parts))))
    ticks.push_back({std::pow(10.0, power), "10", static_cast<int>(power)});
  return ticks;
}

std::vector<Tick> ticks_in(const PanelAxis& axis, Range range, double parts) {
  range = spanning(range.lo, range.hi);
  return axis.is_logarithmic ? logarithmic_ticks(range, parts)
                             : even_ticks(range, parts, axis.is_whole);
}

/// As many as leave a gap between their numbers.
Ticks ticks_of(const Panel& panel, Range across, Range up) {
  constexpr int most_parts = 10;
  constexpr double fewest_parts_up = 4;
  Ticks ticks;
  ticks.y = ticks_in(panel.y, up, std::max(fewest_parts_up, width(panel.up) / (2 * text_height)));
  for (int parts = most_parts; parts > 1; --parts) {
    ticks.x = ticks_in(panel.x, across, parts);
    const double each = widest(ticks.x) + 3 * letter_width;
    if (each * static_cast<double>(ticks.x.size()) <= width(panel.across)) break;
  }
  return ticks;
}

/// Moves a frame's sides in from the page's edges, and from any panel to its left.
Range clear_of_numbers(const Panel& panel, const Frame& frame, const std::vector<Panel>& all) {
  const double right = std::min(panel.across.hi, 1 - page_edge - widest(frame.ticks.x) / 2);
  double taken = 0;
  for (const Panel& other : all) {
    if (other.across.hi < panel.across.lo) taken = std::max(taken, other.across.hi);
  }
  if (!panel.y.has_numbers && panel.y.label.empty()) return {panel.across.lo, right};
  double beside = widest(frame.ticks.y);
  for (const Ticks& ticks : frame.close_up_ticks) beside = std::max(beside, widest(ticks.y));
  const double label = panel.y.label.empty() ? 2 * letter_width : y_label_width;
  return {std::max(panel.across.lo, taken + page_edge + label + beside), right};
}

/// The part of the page's width that is nearer to a panel than to any beside it.
Range share_of_page(const Panel& panel, const std::vector<Panel>& all) {
  Range share{page_edge, 1 - page_edge};
  for (const Panel& other : all) {
    if (other.across.hi < panel.across.lo)
      share.lo = std::max(share.lo, halfway(other.across.hi, panel.across.lo));
    if (other.across.lo > panel.across.hi)
      share.hi = std::min(share.hi, halfway(panel.across.hi, other.across.lo));
  }
  return share;
}

Key key_of(const Panel& panel, Range share) {
  double entries = 0;
  double letters = 0;
  for (const Layer& layer : panel.layers) {
    if (!layer.title.empty()) ++entries;
    letters = std::max(letters, letters_in(layer.title));
  }
  if (entries == 0) return {};
  const double column = (letters + sample_letters) * letter_width;
  if (panel.key == KeyPlace::right) {
    const double left = panel.across.hi + page_edge;
    const double scale = std::min(
        {1.0, (share.hi - left) / column, (panel.up.hi - page_edge) / (entries * text_height)});
    return {static_cast<std::size_t>(entries),
            left,
            panel.up.hi,
            scale * column,
            scale * text_height,
            scale};
  }
  const double scale = std::min(1.0, width(share) / column);
  const double columns = panel.has_narrow_key ? 1 : std::floor(width(share) / column);
  const double rows = std::ceil(entries / std::max(1.0, columns));
  const double whole = std::ceil(entries / rows) * scale * column;
  const double centred = halfway(panel.across.lo, panel.across.hi) - whole / 2;
  return {static_cast<std::size_t>(rows),
          std::max(share.lo, std::min(centred, share.hi - whole)),
          page_edge + rows * text_height,
          scale * column,
          text_height,
          scale};
}

/// Shrinks the side of a frame that has shrunk the less, about its middle.
void restore_shape(const Panel& panel, Frame& frame) {
  const double scale =
      std::min(width(frame.across) / width(panel.across), width(frame.up) / width(panel.up));
  const auto resized = [](Range range, double size) {
    const double spare = (width(range) - size) / 2;
    return Range{range.lo + spare, range.hi - spare};
  };
  frame.across = resized(frame.across, scale * width(panel.across));
  frame.up = resized(frame.up, scale * width(panel.up));
}

}  // namespace

std::vector<Frame> arrange(const Picture& picture) {
  const std::vector<Panel>& panels = picture.panels();
  std::vector<Frame> frames;
  Range used{1, 0};
  double key_top = 0;
  for (const Panel& panel : panels) {
    Frame& frame = frames.emplace_back();
    frame.ticks = ticks_of(panel, panel.x.range, panel.y.range);
    for (const CloseUp& close : panel.close_ups)
      frame.close_up_ticks.push_back(ticks_of(panel, close.across, close.up));
    frame.x_label = cut_to(panel.x.label, width(panel.across));
    frame.y_label = cut_to(panel.y.label, width(panel.up) / page_shape);
    frame.across = clear_of_numbers(panel, frame, panels);
    frame.key = key_of(panel, share_of_page(panel, panels));
    used = {std::min(used.lo, panel.up.lo), std::max(used.hi, panel.up.hi)};
    if (panel.key == KeyPlace::below) key_top = std::max(key_top, frame.key.top);
  }
  const double floor = key_top + x_label_height;
  const auto raised = [&](double y) {
    return part_way(std::max(floor, used.lo), used.hi, (y - used.lo) / width(used));
  };
  for (std::size_t i = 0; i < panels.size(); ++i) {
    Frame& frame = frames[i];
    if (panels[i].key == KeyPlace::below) frame.key.top = key_top;
    frame.up = {raised(panels[i].up.lo), raised(panels[i].up.hi)};
    for (std::size_t j = 0; j < panels.size(); ++j) {
      if (panels[j].across.lo != panels[i].across.lo) continue;  // else they share an x axis
      frame.across = {std::max(frame.across.lo, frames[j].across.lo),
                      std::min(frame.across.hi, frames[j].across.hi)};
    }
    if (panels[i].keeps_shape) restore_shape(panels[i], frame);
  }
  return frames;
}

double heading_scale(std::string_view heading) {
  constexpr double usual = 1.2;
  return std::min(usual, (1 - 2 * page_edge) / (letter_width * letters_in(heading)));
}

}  // namespace nadir
