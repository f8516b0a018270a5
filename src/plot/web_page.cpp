// Hands a picture, as JSON, to the page's own script in page/.
#include "plot/web_page.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "plot/arrangement.hpp"
#include "report/json.hpp"

namespace nadir {
namespace {

constexpr std::string_view page_template =
#include "page_template.inc"
    ;

/// With no "<", nothing in it can end the element that holds it.
std::string json_text(std::string_view text) {
  std::string safe;
  for (const char c : json_of(std::string(text))) safe += c == '<' ? "\\u003c" : std::string(1, c);
  return safe;
}

template <class Items, class ToJson>
std::string json_list(const Items& items, ToJson to_json) {
  std::string text = "[";
  for (const auto& item : items) text += (text.size() > 1 ? "," : "") + to_json(item);
  return text + "]";
}

std::string json_range(Range range) {
  constexpr Range finite{-1e308, 1e308};
  return fmt::format("[{},{}]", confine(range.lo, finite), confine(range.hi, finite));
}

std::string json_point(const std::vector<double>& row) {
  return is_drawable(row) ? json_list(row, number_text) : "null";
}

std::string json_pen(const Pen& pen) {
  const std::string_view kind = pen.kind == PenKind::path     ? "path"
                                : pen.kind == PenKind::area   ? "area"
                                : pen.kind == PenKind::number ? "number"
                                                              : "level";
  return fmt::format(R"({{"kind":"{}","colour":"#{:06X}","width":{},"dash":{},"mark":{},"size":{},)"
                     R"("markEvery":{},"opacity":{}}})",
                     kind, pen.colour, pen.width, static_cast<int>(pen.dash),
                     static_cast<int>(pen.mark), pen.size, pen.mark_every, pen.opacity);
}

std::string json_layer(const Layer& layer, bool has_steps) {
  const std::string_view timing = !has_steps || layer.timing == Timing::always ? "always"
                                  : layer.timing == Timing::from_its_step      ? "from"
                                                                               : "at";
  return fmt::format(R"({{"title":{},"pen":{},"timing":"{}","steps":{},"points":{}}})",
                     json_text(layer.title), json_pen(layer.pen), timing,
                     json_list(layer.steps, [](std::size_t step) { return std::to_string(step); }),
                     json_list(has_steps ? layer.points : layer.still(), json_point));
}

std::string json_tick(const Tick& tick) {
  return fmt::format(R"({{"at":{},"text":"{}","power":{}}})", tick.at, tick.text,
                     tick.power ? std::to_string(*tick.power) : "null");
}

std::string json_view(const CloseUp& view, const Ticks& ticks) {
  return fmt::format(R"({{"step":{},"x":{{"range":{},"ticks":{}}},"y":{{"range":{},"ticks":{}}}}})",
                     view.step, json_range(view.across), json_list(ticks.x, json_tick),
                     json_range(view.up), json_list(ticks.y, json_tick));
}

std::string json_axis(const PanelAxis& axis, std::string_view label) {
  return fmt::format(R"({{"label":{},"isLogarithmic":{},"hasNumbers":{}}})", json_text(label),
                     axis.is_logarithmic, axis.has_numbers);
}

std::string json_key(const Key& key) {
  return fmt::format(
      R"({{"rows":{},"left":{},"top":{},"columnWidth":{},"rowHeight":{},"textScale":{}}})",
      key.rows, key.left, key.top, key.column_width, key.row_height, key.text_scale);
}

std::string json_panel(const Panel& panel, const Frame& frame, bool has_steps) {
  std::vector<std::string> close_ups;
  for (std::size_t i = 0; i < panel.close_ups.size(); ++i)
    close_ups.push_back(json_view(panel.close_ups[i], frame.close_up_ticks[i]));
  return fmt::format(
      R"({{"across":{},"up":{},"x":{},"y":{},"key":{},"whole":{},"closeUps":[{}],"layers":{}}})",
      json_range(frame.across), json_range(frame.up), json_axis(panel.x, frame.x_label),
      json_axis(panel.y, frame.y_label), json_key(frame.key),
      json_view({0, panel.x.range, panel.y.range}, frame.ticks), joined(close_ups),
      json_list(panel.layers, [&](const Layer& layer) { return json_layer(layer, has_steps); }));
}

}  // namespace

std::string web_page(const Picture& picture) {
  const std::vector<Frame> frames = arrange(picture);
  std::vector<std::string> panels;
  for (std::size_t i = 0; i < frames.size(); ++i)
    panels.push_back(json_panel(picture.panels()[i], frames[i], !picture.table.rows.empty()));
  const std::string data = fmt::format(
      R"({{"heading":{},"headingScale":{},"table":{{"header":{},"rows":{}}},"panels":[{}]}})",
      json_text(picture.heading), heading_scale(picture.heading), json_text(picture.table.header),
      json_list(picture.table.rows, json_text), joined(panels));
  constexpr std::string_view place = "%data%";
  return std::string(page_template).replace(page_template.find(place), place.size(), data);
}

}  // namespace nadir
