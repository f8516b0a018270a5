#pragma once

#include "problem/field.hpp"

namespace nadir {

/// The simplex of Nelder and Mead, "A simplex method for function minimization", The Computer
/// Journal 7 (1965), with the usual factors 1, 2, 1/2 and 1/2 and the rules for ties of Lagarias,
/// Reeds, Wright and Wright (1998). An undefined value counts as infinitely high.
class Simplex {
 public:
  /// The other vertices each move one variable by a twentieth of its scale.
  Simplex(Field& field, const Vector& start);

  /// Returns the kind of step.
  std::string_view step();

  /// Without its gradient.
  [[nodiscard]] const Position& best() const { return vertices_.front(); }
  [[nodiscard]] const Position& worst() const { return vertices_.back(); }
  /// How far the vertices are from the best, in each variable.
  [[nodiscard]] Vector spread() const;

 private:
  Position vertex_at(Vector x);
  void sort();

  Field& field_;
  std::vector<Position> vertices_;
};

}  // namespace nadir
