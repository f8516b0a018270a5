// A map of a function of two variables.
#pragma once

#include "plot/curve.hpp"

namespace nadir {

struct MapArea {
  Range across, up;
};

/// Sets the axes around `points` and draws labelled contours, darker where f is lower. The axes
/// have one scale, so that angles are true, unless the points' ranges differ too much for that. The
/// panel spans `panel` of the page's width. A terminal has room for contours only on a map that
/// `is_alone`.
MapArea draw_map(Picture& picture, const Job& job, const Series& points, Range panel,
                 bool is_alone = false);

/// The same over a given area. Labels keep away from `points`.
void draw_map_of(Picture& picture, const Job& job, MapArea area, const Series& points,
                 bool is_alone = false);

}  // namespace nadir
