// Keeps the later steps of a run in sight on a page, as they shrink.
#pragma once

#include "plot/curve.hpp"

namespace nadir {

/// Gives the panel a close-up of f wherever the last one has lost a step, or dwarfs it. `spans` has
/// the x that each step covers. Each close-up also shows the height `level`, if there is one.
/// The curve gains the points that they need.
void add_close_ups(Panel& panel, Curve& curve, const std::function<double(double)>& f,
                   const std::vector<Range>& spans, std::optional<double> level = {});

/// Those of the panel's y axis, and of all its close-ups.
Range heights_in_any_view(const Panel& panel);

}  // namespace nadir
