// Basins of attraction: each start in two variables has the colour of the solution that it leads
// to.
#pragma once

#include "batch/pool.hpp"
#include "plot/curve.hpp"

namespace nadir {

struct Landing {
  Vector start;
  Vector solution;  ///< Empty if the run found none.
};

/// The runs of one method.
struct Landings {
  std::string method;
  std::vector<Landing> runs;
};

Landings landings_of(const Job& job, const std::vector<SweepPoint>& points);

/// True if these parameters move the start in two variables, and leave the function as it is.
bool shows_basins(const Job& job, const Names& parameters, const Landings& landings);

/// A panel for each method. It leaves the heading to its caller.
void draw_basins(Picture& picture, const Job& job, const std::vector<Landings>& methods);

}  // namespace nadir
