// Automatic differentiation along a tape, over doubles or intervals (Griewank and Walther,
// Evaluating Derivatives, 2008, chapters 3 and 5).
#pragma once

#include <span>
#include <vector>

#include "formula/functions/partials.hpp"
#include "formula/tape/tape.hpp"

namespace nadir {

inline bool is_nothing(double x) { return x == 0; }
template <class Number>
bool is_nothing(const Number& x) {
  return x.is_zero();
}

/// A product in which zero beats infinity and NaN, so that a branch not taken, or a variable
/// that a term lacks, cannot spoil a derivative.
template <class Number>
Number through(const Number& a, const Number& b) {
  return is_nothing(a) || is_nothing(b) ? Number(0.0) : a * b;
}

/// A node at the current point: the slots it depends on, and how.
template <class Number>
struct Linearised {
  Slot out, a, b;
  Partials<Number> by;
  int wide = -1;  ///< For a node of more operands, its place among the `WideNode`s.
};

template <class Number>
struct WideNode {
  std::vector<Slot> inputs;
  AllPartials<Number> by;
};

/// Fill `nodes`, then `sweep_back` from an output, and read its derivatives.
template <class Number>
class Sweeps {
 public:
  std::vector<Linearised<Number>> nodes;
  std::vector<WideNode<Number>> wide_nodes;

  void clear() {
    nodes.clear();
    wide_nodes.clear();
  }
  void add(Slot out, WideNode<Number> node) {
    nodes.push_back({out, out, out, {}, static_cast<int>(wide_nodes.size())});
    wide_nodes.push_back(std::move(node));
  }

  /// One reverse sweep, whatever the number of variables.
  void sweep_back(Slot output, std::size_t slots, double weight = 1) {
    adjoints_.assign(slots, 0.0);
    adjoints_[output] = weight;
    for (std::size_t i = nodes.size(); i-- > 0;) {
      const auto& [out, a, b, by, wide] = nodes[i];
      if (wide >= 0) {
        add_through(adjoints_, wide_nodes[static_cast<std::size_t>(wide)], adjoints_[out]);
        continue;
      }
      adjoints_[a] = adjoints_[a] + through(adjoints_[out], by.a);
      adjoints_[b] = adjoints_[b] + through(adjoints_[out], by.b);
    }
  }

  /// The derivative of the output by a slot.
  [[nodiscard]] const Number& by(std::size_t slot) const { return adjoints_[slot]; }

  /// Fills an n by n matrix, with one forward and one reverse sweep for each variable.
  void hessian(std::size_t n, std::span<Number> matrix) {
    for (std::size_t i = 0; i < n; ++i) {
      sweep_twice(i);
      for (std::size_t j = 0; j <= i; ++j) matrix[i * n + j] = matrix[j * n + i] = second_order_[j];
    }
  }

  /// After `sweep_back`: the second derivatives by a slot and by each other.
  const std::vector<Number>& second_by(Slot slot) {
    sweep_twice(slot);
    return second_order_;
  }

 private:
  static void add_through(std::vector<Number>& sums, const WideNode<Number>& node, Number weight) {
    for (std::size_t i = 0; i < node.inputs.size(); ++i)
      sums[node.inputs[i]] = sums[node.inputs[i]] + through(weight, node.by.gradient[i]);
  }

  /// One row of a matrix, or a gradient, times the tangents of the inputs.
  Number along_tangents(const WideNode<Number>& node, const Number* row) const {
    Number sum = 0.0;
    for (std::size_t j = 0; j < node.inputs.size(); ++j)
      sum = sum + through(row[j], tangents_[node.inputs[j]]);
    return sum;
  }

  void sweep_twice(std::size_t variable) {
    tangents_.assign(adjoints_.size(), 0.0);
    second_order_.assign(adjoints_.size(), 0.0);
    tangents_[variable] = 1.0;
    for (const auto& [out, a, b, by, wide] : nodes) {
      if (wide >= 0) {
        const WideNode<Number>& node = wide_nodes[static_cast<std::size_t>(wide)];
        tangents_[out] = along_tangents(node, node.by.gradient.data());
        continue;
      }
      if (is_nothing(tangents_[a]) && is_nothing(tangents_[b])) continue;
      tangents_[out] = through(by.a, tangents_[a]) + through(by.b, tangents_[b]);
    }
    for (std::size_t i = nodes.size(); i-- > 0;) {
      const auto& [out, a, b, by, wide] = nodes[i];
      if (wide >= 0) {
        const WideNode<Number>& node = wide_nodes[static_cast<std::size_t>(wide)];
        const std::size_t n = node.inputs.size();
        add_through(second_order_, node, second_order_[out]);
        for (std::size_t k = 0; k < n; ++k) {
          Number& sum = second_order_[node.inputs[k]];
          sum = sum + through(adjoints_[out], along_tangents(node, &node.by.hessian[k * n]));
        }
        continue;
      }
      const Number& da = tangents_[a];
      const Number& db = tangents_[b];
      const Number& later = second_order_[out];
      if (is_nothing(da) && is_nothing(db) && is_nothing(later)) continue;
      const Number to_a = through(adjoints_[out], through(by.aa, da) + through(by.ab, db));
      const Number to_b = through(adjoints_[out], through(by.ab, da) + through(by.bb, db));
      second_order_[a] = second_order_[a] + (through(later, by.a) + to_a);
      second_order_[b] = second_order_[b] + (through(later, by.b) + to_b);
    }
  }

  std::vector<Number> adjoints_, tangents_, second_order_;
};

}  // namespace nadir
