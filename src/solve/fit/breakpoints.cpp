#include "solve/fit/breakpoints.hpp"

#include <numeric>

namespace nadir {
namespace {

Vector midpoints_of(Vector values) {
  if (!std::ranges::is_sorted(values)) std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  for (std::size_t i = 0; i + 1 < values.size(); ++i)
    values[i] = std::midpoint(values[i], values[i + 1]);
  values.pop_back();
  return values;
}

bool move_if_lower(ProjectedDescent& descent, Iterate& best, std::size_t j, double place) {
  Iterate other = descent.at(with_components(best.x, std::array{j}, std::array{place}));
  if (!(other.size() < best.size())) return false;
  best = std::move(other);
  return true;
}

}  // namespace

Iterate scan_between_rows(ProjectedDescent& descent, const FitProblem& problem,
                          const DataTable& data, Iterate best, std::size_t j) {
  for (const std::size_t column : problem.predictors) {
    for (const double place : midpoints_of(data.columns[column]))
      move_if_lower(descent, best, j, place);
  }
  return best;
}

Iterate walk_between_rows(ProjectedDescent& descent, const FitProblem& problem,
                          const DataTable& data, Iterate best, std::size_t j, std::size_t reach) {
  for (const std::size_t column : problem.predictors) {
    const Vector places = midpoints_of(data.columns[column]);
    if (places.empty() || best.x[j] < places.front() || best.x[j] > places.back()) continue;
    for (auto stride = static_cast<std::ptrdiff_t>(reach); stride > 0;) {
      const std::ptrdiff_t here = std::ranges::lower_bound(places, best.x[j]) - places.begin();
      const auto moves_to = [&](std::ptrdiff_t k) {
        return k >= 0 && k < std::ssize(places) &&
               move_if_lower(descent, best, j, places[static_cast<std::size_t>(k)]);
      };
      if (!moves_to(here - stride) && !moves_to(here + stride)) stride /= 2;
    }
  }
  return best;
}

}  // namespace nadir
