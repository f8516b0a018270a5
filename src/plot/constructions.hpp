// How each step in one variable was found: the tangent, secant, chord or parabola.
#pragma once

#include "plot/curve.hpp"

namespace nadir {

struct Constructions {
  Stepped lines, vertices;
  std::string_view title;
  std::size_t still_steps = 0;
};

/// Those that a still picture shows, or with `all` every one.
Constructions constructions(const Job& job, const std::vector<ScalarRow>& rows, bool all);

}  // namespace nadir
