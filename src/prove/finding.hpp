#pragma once

#include <vector>

#include "number/interval.hpp"

namespace nadir {

/// A piece of the domain that a search could not rule out.
struct Finding {
  /// In order of precedence when two are merged.
  enum class Kind {
    unique,      ///< Exactly one zero.
    exists,      ///< At least one.
    possible,    ///< Too small or too near zero to settle.
    rough,       ///< A sliver around a pole, a jump, a kink or the edge of f's domain.
    near_level,  ///< A constant that may be zero.
    level,       ///< Exactly zero throughout.
  };

  Interval where;
  Kind kind;
};

/// Sorts the findings and joins those that touch, so that each solution is listed once.
void merge_touching(std::vector<Finding>& findings);

}  // namespace nadir
