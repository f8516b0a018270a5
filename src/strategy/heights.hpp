// Comparing two points of a run, without being misled by rounding.
#pragma once

#include "problem/run.hpp"

namespace nadir {

inline constexpr Remark best_point_remark{"; the point shown is the {lowest} that was tried"};

/// A point, and the value that the solver saw there.
struct Height {
  std::span<const double> x;
  double f;
};

/// True if `a` is lower than `b` by more than rounding explains, or only `a` has a value.
bool is_clearly_lower(Meter& meter, Height a, Height b);

/// The same for the start and an answer, unless the tolerance lets them stand for the same point.
bool beats_answer(Meter& meter, Height start, Height answer, const Tolerance& tolerance);

}  // namespace nadir
