// The root or the minimum of a formula that is nearest to a point. The search samples, so the
// checker has the last word on what it finds.
#pragma once

#include "certify/scalar.hpp"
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

constexpr bool is_solution(Feature feature) { return feature < Feature::nothing; }

struct Location {
  Feature feature = Feature::nothing;
  double x = not_a_number;  ///< The double that best stands for it.
  Range where = {x, x};     ///< Holds it.
  std::optional<ScalarChecker::Solution> proved = {};
  std::optional<double> limit = {};  ///< Of f, where that stands for its value.

  /// Where the checker agrees, with the place that it has proved.
  [[nodiscard]] Location with(const std::optional<ScalarChecker::Solution>& solution) const {
    return solution ? Location{feature, x, solution->where(), solution, limit} : *this;
  }
};

/// Narrows `bracket` if f truly changes sign over it, and otherwise follows |f| down from `x`.
Location locate_root(const Neighbourhood& near, double x, std::optional<Range> bracket,
                     double reach);

/// Follows f down from `x`.
Location locate_minimum(const Neighbourhood& near, double x, double reach);

}  // namespace nadir
