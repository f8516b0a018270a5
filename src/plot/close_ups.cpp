#include "plot/close_ups.hpp"

#include <algorithm>

namespace nadir {
namespace {

constexpr std::size_t most_close_ups = 100;
constexpr int close_up_parts = 100;
/// A step that is narrower than this part of the view is hard to read from the back of a room.
constexpr double least_share = 1.0 / 6;

/// False where the numbers on an axis would need more than ten digits to differ.
bool can_be_labelled(Range range) {
  return is_bounded(range) && width(range) > 1e-9 * farthest_from_zero(range) + least_drawn;
}

}  // namespace

void add_close_ups(Panel& panel, Curve& curve, const std::function<double(double)>& f,
                   const std::vector<Range>& spans, std::optional<double> level) {
  Vector places;
  Range view = panel.x.range;
  for (std::size_t k = 0; k < spans.size() && panel.close_ups.size() < most_close_ups; ++k) {
    const Range span = spans[k];
    const bool is_in_view = contains(view, span.lo) && contains(view, span.hi);
    if (!can_be_labelled(span) || (is_in_view && width(span) > least_share * width(view))) continue;
    const Range across = padded(span, 0.25);
    Series samples;
    for (int i = 0; i <= close_up_parts; ++i) {
      const double x = part_way(across.lo, across.hi, static_cast<double>(i) / close_up_parts);
      samples.push_back({x, f(x)});
    }
    Range up = extent_of(samples, 1);
    if (level) up = covering(up, {*level, *level});
    if (!can_be_labelled(up)) continue;
    for (const Vector& sample : samples) places.push_back(sample[0]);
    panel.close_ups.push_back({k, across, padded(up, 0.15)});
    view = across;
  }
  if (places.empty()) return;
  for (const Vector& point : curve.points) {
    if (!point.empty()) places.push_back(point[0]);
  }
  const auto [least, greatest] = std::ranges::minmax(places);
  curve.points = trace_curve(f, {least, greatest}, places).points;
}

Range heights_in_any_view(const Panel& panel) {
  Range heights = panel.y.range;
  for (const CloseUp& close : panel.close_ups) heights = covering(heights, close.up);
  return heights;
}

}  // namespace nadir
