// Krawczyk, "Newton-Algorithmen zur Bestimmung von Nullstellen mit Fehlerschranken", Computing 4
// (1969). Let F be smooth over a box X around z, with Jacobians in J(X), and let C be any matrix.
// Every zero of F in X lies in
//
//   K(X) = z - C F(z) + (I - C J(X)) (X - z).
//
// If K(X) lies in the interior of X, then X has exactly one zero, and no matrix in J(X) is
// singular.
#pragma once

#include "certify/equations.hpp"

namespace nadir {

class Krawczyk {
 public:
  /// C is the inverse of this Jacobian's middle.
  explicit Krawczyk(const Box& jacobian);

  [[nodiscard]] bool exists() const { return all_finite(defect_.entries); }
  /// K(X) - z, for an X that lies within `radii` of z. The values are F(z).
  [[nodiscard]] Box offsets(const Box& values, const Box& jacobian, const Vector& radii) const;
  /// True if no matrix in it is singular, so that a box with this Jacobian has at most one zero.
  [[nodiscard]] bool is_regular(const Box& jacobian) const;

 private:
  /// Bounds |I - C J| v, given the distances of J from the middle.
  [[nodiscard]] Vector spread(const Matrix& distances, const Vector& v) const;

  Matrix middle_, inverse_;
  Matrix sizes_;   ///< Of the entries of C.
  Matrix defect_;  ///< Those of I - C times the middle.
};

/// A box that K maps into itself.
class EnclosedZero {
 public:
  /// The box is found by inflation (Rump, "Solving algebraic problems with high accuracy", 1983).
  /// `arithmetic` is that of F(z).
  static std::optional<EnclosedZero> near(const Equations& equations, const Vector& z,
                                          Arithmetic arithmetic);

  /// The same test on a box that reaches at least `radii` from z, and with other values for F(z).
  [[nodiscard]] std::optional<EnclosedZero> within(const Equations& equations,
                                                   const Box& other_values, Vector radii) const;

  /// From the zero to `x`, which has the first unknowns. It may be less than the spacing of
  /// doubles.
  [[nodiscard]] double distance_to(const Vector& x) const;

  Box box;       ///< Holds the zero.
  Box values;    ///< F(z).
  Box jacobian;  ///< Over a box that holds the zero.

 private:
  EnclosedZero(Vector z, std::shared_ptr<const Krawczyk> test, Arithmetic of_slopes)
      : box(as_box(z)),
        offsets_(z.size()),
        z_(std::move(z)),
        test_(std::move(test)),
        of_slopes_(of_slopes) {}

  Box offsets_;  ///< Of the zero from z.
  Vector z_;
  std::shared_ptr<const Krawczyk> test_;
  Arithmetic of_slopes_;
};

/// True if each symmetric matrix in this one is positive definite on a space of this dimension.
bool curves_up_in(const Box& matrix, std::size_t dimension);

}  // namespace nadir
