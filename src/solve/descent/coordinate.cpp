// Cyclic coordinate descent, or the univariate method.
#include "solve/descent/rounds.hpp"

namespace nadir::descents {

Verdict coordinate(Descent& descent) {
  const std::size_t n = descent.options.from.size();
  return follow_rounds(descent, [&] {
    for (std::size_t i = 0; i < n && !descent.has_run_away(); ++i)
      minimise_along(descent, axis(i, n), "axis");
  });
}

}  // namespace nadir::descents
