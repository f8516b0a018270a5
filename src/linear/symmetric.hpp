// Symmetric matrices: Hessians, and their inverses.
#pragma once

#include <optional>

#include "linear/matrix.hpp"

namespace nadir {

/// In rising order.
Vector eigenvalues(const Matrix& matrix);

/// Adds a b' + b a' to the matrix.
void add_symmetric_product(Matrix& matrix, const Vector& a, const Vector& b);

/// Solves matrix * x = b, if the matrix is positive definite with all pivots above `least_pivot`
/// times their diagonal entries.
std::optional<Vector> solve_if_definite(const Matrix& matrix, const Vector& b, double least_pivot);

/// The same for each column of `b`, where the matrix may be only just positive definite.
Matrix solve_semidefinite(const Matrix& matrix, const Matrix& b);

/// T' matrix T.
Matrix transformed(const Matrix& matrix, const Matrix& t);

/// A T for which T' matrix T is about the identity; empty unless the matrix is positive definite.
Matrix inverse_factor(const Matrix& matrix);

/// A direction d with its curvature d' H d.
struct Axis {
  Vector direction;
  double curvature;
};

/// Conjugate directions from the eigenvectors of the matrix scaled to a unit diagonal, so that the
/// units of the variables do not matter. In rising order of curvature; none if it is not finite.
std::vector<Axis> principal_axes(const Matrix& matrix);

/// The matrix's own eigenvectors, of length 1, in the same order.
std::vector<Axis> eigen_axes(const Matrix& matrix);
/// The greatest curvature in size.
double stiffest(const std::vector<Axis>& axes);

/// The shortest weighted mean of some vectors.
Vector shortest_mean(const std::vector<Vector>& vectors);

}  // namespace nadir
