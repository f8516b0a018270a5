// Where a square root or the like ends the domain of a formula.
#pragma once

#include <optional>

#include "formula/tape/encloser.hpp"

namespace nadir {

/// An argument that is at an end of its function's domain.
struct Edge {
  Slot node, argument;
  double at;
  double variation;  ///< Of the argument, over the box in which it was found.
};

/// Those in the box that `f` has just enclosed.
std::vector<Edge> edges_in(const FastEncloser& f);

/// The formula with each such function held at its value on the edge, plus `weight` times the
/// distance of its argument from there, in units of its variation. With enough weight, a minimum
/// along the edge becomes one on a crease, which a descent can follow (Han and Mangasarian, "Exact
/// penalty functions in nonlinear programming", 1979).
Tape held_to_edges(const Tape& tape, std::span<const Edge> edges, double weight);

}  // namespace nadir
