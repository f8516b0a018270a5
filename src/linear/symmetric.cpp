#include "linear/symmetric.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/QR>

namespace nadir {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

Eigen::Map<const VectorXd> as_vector(const Vector& v) { return {v.data(), std::ssize(v)}; }

Eigen::Map<const MatrixXd> as_matrix(const Vector& matrix, std::size_t n) {
  return {matrix.data(), static_cast<Index>(n), static_cast<Index>(n)};
}

Vector plain(const VectorXd& v) { return {v.data(), v.data() + v.size()}; }

}  // namespace

Vector eigenvalues(const Vector& matrix, std::size_t n) {
  if (!all_finite(matrix))
    return Vector(n, not_a_number);  // NOLINT(modernize-return-braced-init-list)
  return plain(Eigen::SelfAdjointEigenSolver<MatrixXd>(MatrixXd(as_matrix(matrix, n)),
                                                       Eigen::EigenvaluesOnly)
                   .eigenvalues());
}

Vector times(const Vector& matrix, const Vector& v) {
  return plain(as_matrix(matrix, v.size()) * as_vector(v));
}

Vector submatrix(const Vector& matrix, std::size_t n, std::span<const std::size_t> places) {
  Vector part;
  for (const std::size_t i : places) {
    for (const std::size_t j : places) part.push_back(matrix[i * n + j]);
  }
  return part;
}

void add_symmetric_product(Vector& matrix, const Vector& a, const Vector& b) {
  Eigen::Map<MatrixXd> sum(matrix.data(), std::ssize(a), std::ssize(a));
  for (Index j = 0; j < sum.cols(); ++j) {
    sum.col(j) += as_vector(a) * as_vector(b)[j] + as_vector(b) * as_vector(a)[j];
  }
}

std::optional<Vector> solve_if_definite(const Vector& matrix, const Vector& b, double least_pivot) {
  if (!all_finite(matrix)) return std::nullopt;
  const auto whole = as_matrix(matrix, b.size());
  const Eigen::LLT<MatrixXd> factors(whole);
  if (factors.info() != Eigen::Success) return std::nullopt;
  for (Index i = 0; i < whole.rows(); ++i) {
    if (!(square(factors.matrixLLT()(i, i)) > least_pivot * whole(i, i))) return std::nullopt;
  }
  return plain(factors.solve(VectorXd(as_vector(b))));
}

Vector product(const Vector& matrix, const Vector& v, Transposed transposed) {
  if (transposed == Transposed::no) return times(matrix, v);
  return plain(as_matrix(matrix, v.size()).transpose() * as_vector(v));
}

Vector inverse_factor(const Vector& matrix, std::size_t n) {
  if (!all_finite(matrix)) return {};
  const Eigen::LLT<MatrixXd> factors(as_matrix(matrix, n));
  if (factors.info() != Eigen::Success) return {};
  const MatrixXd t = factors.matrixU().solve(MatrixXd::Identity(factors.rows(), factors.rows()));
  return {t.data(), t.data() + t.size()};
}

Vector congruent(const Vector& matrix, const Vector& t, std::size_t n) {
  const MatrixXd half = as_matrix(matrix, n) * as_matrix(t, n);
  const MatrixXd whole = MatrixXd(as_matrix(t, n).transpose()) * half;
  return {whole.data(), whole.data() + whole.size()};
}

std::vector<Axis> principal_axes(const Vector& matrix, std::size_t n) {
  if (!all_finite(matrix)) return {};
  MatrixXd balanced = as_matrix(matrix, n);
  VectorXd unit(balanced.rows());
  for (Index i = 0; i < unit.size(); ++i) {
    // A zero on the diagonal, as in x*y, takes its size from the rest of its row.
    const double row = balanced.col(i).cwiseAbs().maxCoeff();
    const double size = std::abs(balanced(i, i)) > 1e-12 * row ? std::abs(balanced(i, i)) : row;
    unit[i] = size > 0 ? 1 / std::sqrt(size) : 1;
  }
  balanced = unit.asDiagonal() * balanced * unit.asDiagonal();
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(balanced);
  std::vector<Axis> axes;
  for (Index i = 0; i < unit.size(); ++i) {
    axes.push_back(
        {plain(solver.eigenvectors().col(i).cwiseProduct(unit)), solver.eigenvalues()[i]});
  }
  return axes;
}

// Least squares with weights that may not be negative, by the active sets of Lawson and Hanson,
// Solving Least Squares Problems (1974), chapter 23. A row of ones keeps the weights from
// vanishing.
Vector shortest_mean(const std::vector<Vector>& vectors) {
  const auto n = std::ssize(vectors[0]);
  MatrixXd columns(n + 1, std::ssize(vectors));
  for (Index j = 0; j < columns.cols(); ++j)
    columns.col(j) << as_vector(vectors[static_cast<std::size_t>(j)]), 0;
  const double unit = columns.cwiseAbs().maxCoeff();
  if (!(unit > 0)) return vectors[0];
  columns /= unit;
  columns.row(n).setOnes();
  const VectorXd target = VectorXd::Unit(n + 1, n);
  VectorXd weights = VectorXd::Zero(columns.cols());
  std::vector<Index> active;
  for (Index round = 0; round < 3 * columns.cols(); ++round) {
    Index entering = 0;
    const double gain = (columns.transpose() * (target - columns * weights)).maxCoeff(&entering);
    if (!(gain > 0) || weights[entering] > 0) break;
    for (active.push_back(entering); !active.empty();) {
      const VectorXd aim =
          MatrixXd(columns(Eigen::all, active)).colPivHouseholderQr().solve(target);
      const VectorXd now = weights(active);
      double share = 1;
      for (Index i = 0; i < aim.size(); ++i) {
        if (aim[i] <= 0) share = std::min(share, now[i] > 0 ? now[i] / (now[i] - aim[i]) : 0);
      }
      weights(active) =
          (now + share * (aim - now)).unaryExpr([](double w) { return w > eps ? w : 0; });
      std::erase_if(active, [&](Index j) { return weights[j] == 0; });
      if (share == 1) break;
    }
  }
  return plain(columns.topRows(n) * weights * (unit / weights.sum()));
}

double stiffest(const std::vector<Axis>& axes) {
  return axes.empty() ? 0 : std::max(-axes.front().curvature, axes.back().curvature);
}

}  // namespace nadir
