// The nearest points on each side of a candidate at which a black box is distinctly higher.
#pragma once

#include "problem/run.hpp"

namespace nadir {

struct Wall {
  enum class Kind {
    higher,   ///< f is higher at x, or undefined.
    end,      ///< f is level up to the end of the domain.
    endless,  ///< f is level as far as doubles go.
    lower,    ///< f is lower at x, before any wall.
  };
  Kind kind;
  double x;
  bool is_undefined = false;
};

/// Probes where the values so far do not tell. The method has found nothing lower within `vouched`.
Wall find_wall(Run& run, double x, int side, double vouched);

}  // namespace nadir
