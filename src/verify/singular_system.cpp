// At a multiple solution Newton's method still divides the residuals by about e at each step, and
// its steps shrink. Beside a near miss the residuals stop falling, and down a tail such as exp(-x)
// the steps do not shrink.
#include "verify/system.hpp"

namespace nadir {
namespace {

using Row = std::vector<Big>;

/// The residuals have vanished at this many bits below what a step of one reach would make of them.
constexpr int vanishing_bits = 340;
/// In elimination, a pivot this many bits under its row's first size is rounding error.
constexpr int null_bits = 560;
constexpr int most_newton_steps = 400, most_idle_steps = 5;
/// Each step costs n^3 in high precision.
constexpr std::size_t most_unknowns = 40;
/// Each unknown's steps must shrink by this factor.
constexpr double shrinkage = 1e-6;

/// Gauss and Jordan's elimination with complete pivoting. Each row ends with its right side, and
/// an unknown with no pivot gets 0.
Row solve_by_pivots(std::vector<Row> rows, std::size_t n) {
  const Big least = times_power_of_two(Big(1), -null_bits);
  std::vector<std::size_t> pivots;
  for (std::size_t k = 0; k < std::min(n, rows.size()); ++k) {
    std::pair<std::size_t, std::size_t> best{k, 0};
    for (std::size_t at = k * n; at < rows.size() * n; ++at) {
      if (abs(rows[at / n][at % n]) > abs(rows[best.first][best.second])) best = {at / n, at % n};
    }
    std::swap(rows[k], rows[best.first]);
    const std::size_t j = best.second;
    if (!(abs(rows[k][j]) > least)) break;
    pivots.push_back(j);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (i == k || rows[i][j] == 0) continue;
      const Big factor = rows[i][j] / rows[k][j];
      for (std::size_t c = 0; c <= n; ++c)
        rows[i][c] = c == j ? 0 : rows[i][c] - factor * rows[k][c];
    }
  }
  Row x(n);
  for (std::size_t k = 0; k < pivots.size(); ++k) x[pivots[k]] = rows[k][n] / rows[k][pivots[k]];
  return x;
}

Vector as_doubles(const Row& x) {
  Vector plain;
  for (const Big& one : x) plain.push_back(as_double(one));
  return plain;
}

/// The slopes in units of the reach, then the residual; empty where there is none.
Row linearised(const Relation& equation, const Row& x, const Vector& reach, std::int64_t& checks) {
  std::vector<Interval> point;
  for (const Big& one : x) point.push_back(one.as_interval());
  const BoxEnclosure<Interval> at = equation.over(point, 1, checks);
  if (!at.f.is_defined() || !at.f.value().is_bounded()) return {};
  const Vector at_a_kink = at.gradient.empty() ? equation.gradient(as_doubles(x)) : Vector();
  Row row;
  for (std::size_t j = 0; j < x.size(); ++j)
    row.push_back((at.gradient.empty() ? Big(at_a_kink[j]) : Big(at.gradient[j])) * reach[j]);
  // What the precision cannot resolve has not been shown to vanish.
  row.push_back(Big(at.f.value().holds_zero() ? at.f.value().width() : at.f.value()));
  return row;
}

/// Within rounding of `x`. A tail may have hidden behind a larger term that has now gone.
bool may_vanish_at(const Relations& equations, const Vector& x, std::int64_t& checks) {
  std::vector<Interval> box;
  for (const double one : x) box.push_back(Interval(1 - 2 * eps, 1 + 2 * eps) * one);
  return std::ranges::all_of(equations, [&](const Relation& equation) {
    const Enclosure at = equation.over(box, 0, checks).f;
    return at.is_continuous_where_defined() && at.value().holds_zero() &&
           !equation.formula()->enclosers()->wide.lost_a_term(eps);
  });
}

Big largest_in(std::span<const Big> row) {
  Big most = 0;
  for (const Big& one : row) most = max(most, abs(one));
  return most;
}

}  // namespace

std::optional<Vector> vanishing_point(const Relations& equations, const Vector& x,
                                      const Vector& reach, std::int64_t& checks) {
  const std::size_t n = x.size();

  if (n > most_unknowns || std::ranges::any_of(equations, &Relation::is_costly))
    return std::nullopt;
  const WorkingPrecision precision(WorkingPrecision::high);
  Row y(x.begin(), x.end());
  Row sizes;
  Big least = infinity;
  Row longest(n);
  for (int steps = 0, idle = 0; steps < most_newton_steps && idle < most_idle_steps; ++steps) {
    std::vector<Row> rows;
    Big residual = 0;
    for (const Relation& equation : equations) {
      Row row = linearised(equation, y, reach, checks);
      if (row.empty()) return std::nullopt;
      if (steps == 0) sizes.push_back(largest_in(row) > 0 ? largest_in(row) : 1);
      for (Big& entry : row) entry = entry / sizes[rows.size()];
      residual = max(residual, abs(row[n]));
      rows.push_back(std::move(row));
    }
    const Row step = solve_by_pivots(std::move(rows), n);
    bool has_shrunk = true;
    for (std::size_t j = 0; j < n; ++j) {
      longest[j] = max(longest[j], abs(step[j]));
      has_shrunk = has_shrunk && abs(step[j]) <= max(shrinkage * longest[j], Big(square(eps)));
    }
    if (log2_of(residual) < -vanishing_bits && has_shrunk) {
      Vector limit = as_doubles(y);
      // The rest of a slow approach to 0 is at most some tens of the last step.
      for (std::size_t j = 0; j < n; ++j) {
        if (abs(y[j]) <= 64 * largest_in(step) * reach[j]) limit[j] = 0;
      }
      return may_vanish_at(equations, limit, checks) ? std::optional(limit) : std::nullopt;
    }
    // Much further down, a tail's slopes would pass for rounding error, and its steps for 0.
    if (log2_of(residual) < -(vanishing_bits + null_bits) / 2.0) break;
    idle = residual < least / 2 ? 0 : idle + 1;
    least = min(least, residual);
    for (std::size_t j = 0; j < n; ++j) y[j] = y[j] - step[j] * reach[j];
    if (!(size_in(reach, moved(as_doubles(y), -1, x)) <= 1)) break;
  }
  return std::nullopt;
}

}  // namespace nadir
