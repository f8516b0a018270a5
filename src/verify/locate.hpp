// The root or the minimum of a formula that is nearest to a point, and what is proved of it.
#pragma once

#include "probe/neighbourhood.hpp"

namespace nadir {

/// What was found. The first group are solutions.
enum class Feature {
  crossing,  ///< f changes sign, or for a minimum f' does.
  exact_zero,
  touch,      ///< f reaches 0 without changing sign.
  end,        ///< A minimum at an end of the interval.
  edge,       ///< One at the edge of where f is defined.
  level,      ///< One on level ground with higher ground around it.
  seam,       ///< A solution where pieces meet or f jumps, and f has the value.
  hole,       ///< A minimum that is a limit from both sides, where f is undefined.
  open_edge,  ///< One that is a limit at the edge of where f is defined.

  nothing,  ///< Within the reach that was given.
  pole,
  jump,
  gap,       ///< f is undefined.
  plain,     ///< f is level, and no higher ground closes it in.
  creep,     ///< f nears a break by ever less, too slowly to show its limit.
  too_wild,  ///< f swings between neighbouring doubles, or has no limit.
};

constexpr bool is_solution(Feature feature) {
  switch (feature) {
    case Feature::crossing:
    case Feature::exact_zero:
    case Feature::touch:
    case Feature::end:
    case Feature::edge:
    case Feature::level:
    case Feature::seam:
    case Feature::hole:
    case Feature::open_edge: return true;
    case Feature::nothing:
    case Feature::pole:
    case Feature::jump:
    case Feature::gap:
    case Feature::plain:
    case Feature::creep:
    case Feature::too_wild: break;
  }
  return false;
}

struct Location {
  Feature feature = Feature::nothing;
  double x = not_a_number;    ///< The double that best stands for it.
  Range where = {x, x};       ///< Holds it.
  Proof proof = Proof::none;  ///< Never `unique`, which depends on the radius that is claimed.
  std::optional<double> limit = {};  ///< Of f, where that stands for its value.
};

/// Narrows `bracket` if f truly changes sign over it, and otherwise follows |f| down from `x`.
Location locate_root(const Neighbourhood& near, double x, std::optional<Range> bracket,
                     double reach);

/// Follows f down from `x`.
Location locate_minimum(const Neighbourhood& near, double x, double reach);

}  // namespace nadir
