// Powell, "An efficient method for finding the minimum of a function of several variables without
// calculating derivatives", The Computer Journal 7 (1964), with his test that keeps the directions
// independent.
#include "solve/descent/rounds.hpp"

namespace nadir::descents {

Verdict powell(Descent& descent) {
  const std::size_t n = descent.options.from.size();
  std::vector<std::pair<Vector, std::string_view>> directions;
  for (std::size_t i = 0; i < n; ++i) directions.emplace_back(axis(i, n), "axis");
  return follow_rounds(descent, [&] {
    const Position first = descent.here;
    Vector falls;
    for (const auto& [direction, kind] : directions) {
      const double before = descent.here.f;
      minimise_along(descent, direction, kind);
      if (descent.has_run_away()) return;
      falls.push_back(before - descent.here.f);
    }
    const auto greatest = std::ranges::max_element(falls);
    if (*greatest == 0) return;
    const Vector move = moved(descent.here.x, -1, first.x);
    const double last = descent.here.f;
    descent.check_iteration_budget();
    const double beyond = descent.field.value(moved(descent.here.x, 1, move));
    const bool is_worth_keeping =
        beyond < first.f && (first.f - 2 * last + beyond) * square(first.f - last - *greatest) <
                                *greatest * square(first.f - beyond) / 2;
    if (!is_worth_keeping) return;
    directions.erase(directions.begin() + (greatest - falls.begin()));
    directions.emplace_back(move, "conjugate");
    minimise_along(descent, move, "conjugate");
  });
}

}  // namespace nadir::descents
