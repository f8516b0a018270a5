// The one matrix type, and its factorisations. Only this folder sees Eigen, which is slow to
// compile.
#pragma once

#include <memory>
#include <optional>

#include "linear/vector.hpp"

namespace nadir {

/// Stored by columns.
struct Matrix {
  Matrix() = default;
  Matrix(std::size_t row_count, std::size_t column_count)
      : rows(row_count), columns(column_count), entries(rows * columns) {}
  /// n by n, from its entries in order.
  static Matrix square(Vector entries);
  static Matrix diagonal(std::size_t n, double value);
  static Matrix of_rows(const std::vector<Vector>& rows, std::size_t columns);

  double& operator()(std::size_t i, std::size_t j) { return entries[j * rows + i]; }
  double operator()(std::size_t i, std::size_t j) const { return entries[j * rows + i]; }
  [[nodiscard]] bool empty() const { return entries.empty(); }
  [[nodiscard]] Vector row(std::size_t i) const;
  [[nodiscard]] Vector column(std::size_t j) const;
  [[nodiscard]] Matrix transposed() const;
  void scale_rows(const Vector& factors);
  void scale_columns(const Vector& factors);

  std::size_t rows = 0, columns = 0;
  Vector entries;
};

Vector operator*(const Matrix& a, const Vector& v);
Matrix operator*(const Matrix& a, const Matrix& b);
/// a + t * b.
Matrix moved(Matrix a, double t, const Matrix& b);
/// The rows and columns at these places.
Matrix submatrix(const Matrix& a, std::span<const std::size_t> places);
/// One over the length of each row, or 1 for a row of zeros.
Vector row_balance(const Matrix& a);

double sum_of_sizes(std::span<const double> v);

/// Its entries are not finite if it is singular.
Matrix inverse(const Matrix& a);
/// Nothing if `a` is too near to singular for any digit to hold.
std::optional<Vector> solve_if_regular(const Matrix& a, const Vector& b);

/// Orthonormal columns, at right angles to the rows of `a`, which must be independent.
Matrix null_space(const Matrix& a);
/// Makes `a` the R of its QR factorisation, with no more rows than columns.
void triangulate(Matrix& a);

/// A complete orthogonal factorisation.
class LeastSquares {
 public:
  /// Directions in which `a` is under this share of its size count as null.
  explicit LeastSquares(const Matrix& a, double negligible = 8 * eps);
  LeastSquares(const LeastSquares&) = delete;
  LeastSquares& operator=(const LeastSquares&) = delete;
  ~LeastSquares();

  /// The shortest x that brings a x nearest to b.
  [[nodiscard]] Vector solve(const Vector& b) const;
  [[nodiscard]] std::size_t rank() const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace nadir
