#include "solve/fit/breakpoints.hpp"

#include <numeric>

namespace nadir {
namespace {

Vector midpoints_of(Vector values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  for (std::size_t i = 0; i + 1 < values.size(); ++i)
    values[i] = std::midpoint(values[i], values[i + 1]);
  values.pop_back();
  return values;
}

/// The rows whose value in `column` is inside the window, in the order of that value.
DataTable rows_within(const DataTable& data, std::size_t column, Range window) {
  const Vector& values = data.columns[column];
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < data.rows; ++row) {
    if (values[row] > window.lo && values[row] < window.hi) rows.push_back(row);
  }
  std::ranges::stable_sort(rows, {}, [&](std::size_t row) { return values[row]; });
  DataTable some{data.names, std::vector<Vector>(data.columns.size()), rows.size()};
  for (std::size_t k = 0; k < data.columns.size(); ++k) {
    for (const std::size_t row : rows) some.columns[k].push_back(data.columns[k][row]);
  }
  return some;
}

/// Each row changes sides as the jump passes it, so two passes give the sum of squares for every
/// gap in the window. Nothing unless one is better than the present place.
std::optional<double> better_gap(const FitProblem& problem, const Vector& x, std::size_t j,
                                 std::size_t column, Range window) {
  const DataTable rows = rows_within(*problem.data, column, window);
  const auto residuals = [&](double place) {
    return problem.evaluate(problem.residual, with_components(x, std::array{j}, std::array{place}),
                            rows);
  };
  const Vector before = residuals(window.lo);
  const Vector after = residuals(window.hi);
  const Vector& values = rows.columns[column];
  double place = x[j];
  double change = 0;
  double least = infinity;
  for (std::size_t i = 0; i + 1 < rows.rows; ++i) {
    change += square(after[i]) - square(before[i]);
    if (values[i] == values[i + 1] || !(change < least)) continue;
    least = change;
    place = std::midpoint(values[i], values[i + 1]);
  }
  if (length(residuals(place)) < length(residuals(x[j]))) return place;
  return std::nullopt;
}

}  // namespace

Iterate scan_between_rows(ProjectedDescent& descent, const FitProblem& problem,
                          const DataTable& data, Iterate best, std::size_t j) {
  for (const std::size_t column : problem.predictors) {
    for (const double place : midpoints_of(data.columns[column])) {
      Iterate other = descent.at(with_components(best.x, std::array{j}, std::array{place}));
      if (other.size() < best.size()) best = std::move(other);
    }
  }
  return best;
}

Vector slide_jump(const FitProblem& problem, Vector x, const Breakpoint& jump, Range bounds) {
  // A search on a sample of the rows is off by a few of its gaps, which this share covers.
  constexpr double reach = 0.05;
  constexpr int most_slides = 40;
  const auto [j, column] = jump;
  if (!column) return x;
  const auto [lo, hi] = std::ranges::minmax(problem.data->columns[*column]);
  for (int slide = 0; slide < most_slides; ++slide) {
    const Range window{confine(x[j] - reach * (hi - lo), bounds),
                       confine(x[j] + reach * (hi - lo), bounds)};
    const std::optional<double> place = better_gap(problem, x, j, *column, window);
    if (!place) break;
    x[j] = *place;
  }
  return x;
}

}  // namespace nadir
