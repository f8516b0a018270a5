#include "linear/symmetric.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/QR>

#include "linear/eigen.hpp"
#include "result/deadline.hpp"

namespace nadir {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

Vector eigenvalues(const Matrix& matrix) {
  if (!all_finite(matrix.entries))
    return Vector(matrix.rows, not_a_number);  // NOLINT(modernize-return-braced-init-list)
  return plain(Eigen::SelfAdjointEigenSolver<MatrixXd>(to_eigen(matrix), Eigen::EigenvaluesOnly)
                   .eigenvalues());
}

void add_symmetric_product(Matrix& matrix, const Vector& a, const Vector& b) {
  for (std::size_t j = 0; j < matrix.columns; ++j) {
    for (std::size_t i = 0; i < matrix.rows; ++i) matrix(i, j) += a[i] * b[j] + b[i] * a[j];
  }
}

std::optional<Vector> solve_if_definite(const Matrix& matrix, const Vector& b, double least_pivot) {
  if (!all_finite(matrix.entries)) return std::nullopt;
  const MatrixXd whole = to_eigen(matrix);
  const Eigen::LLT<MatrixXd> factors(whole);
  if (factors.info() != Eigen::Success) return std::nullopt;
  for (Index i = 0; i < whole.rows(); ++i) {
    if (!(square(factors.matrixLLT()(i, i)) > least_pivot * whole(i, i))) return std::nullopt;
  }
  return plain(factors.solve(VectorXd(as_vector(b))));
}

Matrix solve_semidefinite(const Matrix& matrix, const Matrix& b) {
  return from_eigen(Eigen::LDLT<MatrixXd>(to_eigen(matrix)).solve(to_eigen(b)));
}

Matrix transformed(const Matrix& matrix, const Matrix& t) { return t.transposed() * (matrix * t); }

Matrix inverse_factor(const Matrix& matrix) {
  if (!all_finite(matrix.entries)) return {};
  const Eigen::LLT<MatrixXd> factors(to_eigen(matrix));
  if (factors.info() != Eigen::Success) return {};
  return from_eigen(factors.matrixU().solve(MatrixXd::Identity(factors.rows(), factors.rows())));
}

std::vector<Axis> eigen_axes(const Matrix& matrix) {
  if (matrix.empty() || !all_finite(matrix.entries)) return {};
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(to_eigen(matrix));
  std::vector<Axis> axes;
  for (Index i = 0; i < solver.eigenvalues().size(); ++i)
    axes.push_back({plain(solver.eigenvectors().col(i)), solver.eigenvalues()[i]});
  return axes;
}

std::vector<Axis> principal_axes(const Matrix& matrix) {
  if (!all_finite(matrix.entries)) return {};
  MatrixXd balanced = to_eigen(matrix);
  VectorXd unit(balanced.rows());
  for (Index i = 0; i < unit.size(); ++i) {
    // A zero on the diagonal, as in x*y, takes its size from the rest of its row.
    const double row = balanced.col(i).cwiseAbs().maxCoeff();
    const double size = std::abs(balanced(i, i)) > 1e-12 * row ? std::abs(balanced(i, i)) : row;
    unit[i] = size > 0 ? 1 / std::sqrt(size) : 1;
  }
  balanced = unit.asDiagonal() * balanced * unit.asDiagonal();
  std::vector<Axis> axes = eigen_axes(from_eigen(balanced));
  for (Axis& axis : axes) axis.direction = products(std::move(axis.direction), plain(unit));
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
      Deadline::check();
      const VectorXd aim =
          MatrixXd(columns(Eigen::seqN(0, n + 1), active)).colPivHouseholderQr().solve(target);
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
