#include "problem/fit.hpp"

#include "result/deadline.hpp"

namespace nadir {
namespace {

constexpr std::size_t block = RowEvaluator::block;
/// Columns of unit length that come this near to dependence differ by rounding alone.
constexpr double dependent_columns = 1e-12;

/// Squares overflow or underflow long before the entries do, so such columns are scaled meanwhile.
void triangulate_safely(Matrix& a) {
  constexpr double far = 1e100;
  Vector factors(a.columns, 1.0);
  bool is_scaled = false;
  for (std::size_t j = 0; j < a.columns; ++j) {
    const auto column = std::span(a.entries).subspan(j * a.rows, a.rows);
    const double size = sum_of_sizes(column);
    if (!std::isnormal(size) || (size < far && size > 1 / far)) continue;
    factors[j] = size;
    for (double& entry : column) entry /= size;
    is_scaled = true;
  }
  triangulate(a);
  if (is_scaled) a.scale_columns(factors);
}

}  // namespace

Vector FitProblem::evaluate(const Tape& tape, const Vector& x, const DataTable& rows) const {
  RowEvaluator evaluator(tape, constants);
  Vector all;
  all.reserve(rows.rows);
  for (std::size_t first = 0; first < rows.rows; first += block) {
    const auto part = evaluator.values(x, rows, first, std::min(block, rows.rows - first));
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

FitResiduals::FitResiduals(const FitProblem& problem, const DataTable& data)
    : data_(data), evaluator_(problem.residual, problem.constants) {}

Matrix FitResiduals::factor(const Vector& x, std::span<const std::size_t> places) {
  const std::size_t n = places.size() + 1;
  Matrix r(n, n);
  for (std::size_t first = 0; first < data_.rows; first += block) {
    Deadline::check();
    const auto residuals = evaluator_.values(x, data_, first, std::min(block, data_.rows - first));
    if (!places.empty()) evaluator_.differentiate();
    Matrix stacked(n + residuals.size(), n);
    for (std::size_t j = 0; j < n; ++j) {
      std::copy_n(&r(0, j), n, &stacked(0, j));
      std::ranges::copy(j + 1 < n ? evaluator_.slopes(places[j]) : residuals, &stacked(n, j));
    }
    triangulate_safely(stacked);
    r = std::move(stacked);
  }
  return r;
}

Residuals::Linear as_linear(const Matrix& factor) {
  Residuals::Linear model{factor.column(factor.columns - 1), factor};
  model.jacobian.entries.resize(factor.rows * --model.jacobian.columns);
  return model;
}

Residuals::Linear FitResiduals::linear(const Vector& x) {
  if (x != linearised_at_) linear_ = as_linear(factor(x, first_places(x.size())));
  linearised_at_ = x;
  return linear_;
}

Vector FitResiduals::values(const Vector& x) {
  // Over many rows nearly every point that is tried is taken, and then needs its Jacobian.
  constexpr std::size_t many_rows = 100'000;
  if (data_.rows > many_rows) {
    const double size = length(linear(x).values);
    if (!std::isnan(size)) return {size};
  }
  return {std::abs(factor(x, {}).entries[0])};
}

Identification::Identification(Matrix jacobian) : pseudo_inverse(jacobian.columns, jacobian.rows) {
  const Vector balance = row_balance(jacobian.transposed());
  jacobian.scale_columns(balance);
  if (!all_finite(jacobian.entries)) jacobian = Matrix(jacobian.rows, jacobian.columns);
  const LeastSquares factors(jacobian, dependent_columns);
  rank = factors.rank();
  for (std::size_t i = 0; i < jacobian.rows; ++i) {
    Vector unit(jacobian.rows);
    unit[i] = 1;
    std::ranges::copy(factors.solve(unit), &pseudo_inverse(0, i));
  }
  for (std::size_t j = 0; j < jacobian.columns; ++j) {
    constexpr double nearly_all = 1 - 1e-3;
    is_identified.push_back(rank == jacobian.columns ||
                            factors.solve(jacobian.column(j))[j] > nearly_all);
  }
  pseudo_inverse.scale_rows(balance);
}

}  // namespace nadir
