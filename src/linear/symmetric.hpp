// The linear algebra that descent needs. Only matrix.cpp and dense.cpp see Eigen, which is slow to
// compile. A matrix is symmetric, n by n, and stored in a Vector.
#pragma once

#include <optional>

#include <optional>
#include <vector>

#include "linear/vector.hpp"

namespace nadir {

/// In rising order.
Vector eigenvalues(const Vector& matrix, std::size_t n);

Vector times(const Vector& matrix, const Vector& v);

/// The rows and columns at these places.
Vector submatrix(const Vector& matrix, std::size_t n, std::span<const std::size_t> places);

/// Adds a b' + b a' to the matrix.
void add_symmetric_product(Vector& matrix, const Vector& a, const Vector& b);

/// Solves matrix * x = b, if the matrix is positive definite with all pivots above `least_pivot`
/// times their diagonal entries.
std::optional<Vector> solve_if_definite(const Vector& matrix, const Vector& b, double least_pivot);

/// For a square matrix that need not be symmetric, stored by columns.
enum class Transposed { no, yes };
Vector product(const Vector& matrix, const Vector& v, Transposed transposed);
/// A T for which T' matrix T is about the identity; empty unless the matrix is positive definite.
Vector inverse_factor(const Vector& matrix, std::size_t n);
/// T' matrix T.
Vector congruent(const Vector& matrix, const Vector& t, std::size_t n);

/// A direction d with its curvature d' H d.
struct Axis {
  Vector direction;
  double curvature;
};

/// Conjugate directions from the eigenvectors of the matrix scaled to a unit diagonal, so that the
/// units of the variables do not matter. In rising order of curvature; none if it is not finite.
std::vector<Axis> principal_axes(const Vector& matrix, std::size_t n);

/// The greatest curvature in size.
double stiffest(const std::vector<Axis>& axes);

/// The shortest weighted mean of some vectors.
Vector shortest_mean(const std::vector<Vector>& vectors);

}  // namespace nadir
