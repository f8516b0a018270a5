// The theorems of one variable. Each is given a place, and either proves that a solution lies there
// or gives nothing. None searches, and none has a tolerance.
#pragma once

#include <optional>

#include "certify/certificate.hpp"
#include "problem/enclosures.hpp"

namespace nadir {

/// A minimum is a local one, and need not be strict.
enum class Sought { root, minimum };

/// Encloses each end of the domain as it was typed, the lower first.
using TypedEnds = std::array<Interval, 2>;

class ScalarChecker {
 public:
  /// A solution is proved to lie in `where()`.
  class Solution {
   public:
    [[nodiscard]] Range where() const { return where_; }

   private:
    friend class ScalarChecker;

    Solution(Range where, Range alone_in, Range domain = whole_line)
        : where_(where), alone_in_(alone_in), domain_(domain) {}

    Range where_;
    Range alone_in_;  ///< Has no other solution; NaN if no such range is known.
    Range domain_;    ///< Holds the domain, where that matters.
  };

  /// A zero of g, which is f for a root and f' for a minimum.
  template <class I>
  struct SimpleZero {
    Solution solution;
    I where;
    I value_at_x, slope_at_x;  ///< Of g.
  };

  /// A sign is sought in up to `most_bits`.
  ScalarChecker(const Enclosures& f, Sought sought, int most_bits = WorkingPrecision::highest)
      : f_(f), level_(sought == Sought::root ? 0 : 1), most_bits_(most_bits) {}

  /// Interval Newton (Moore, Interval Analysis, 1966, chapter 7). If g is continuous on X, g' has
  /// no zero there, and x - g(x)/g'(X) lies in X, then g has exactly one zero in X, and it lies in
  /// that image. It is a minimum if g' > 0. X reaches twice as far from x as Newton's step.
  template <AnyInterval I>
  [[nodiscard]] std::optional<SimpleZero<I>> by_newton(const I& x) const;

  /// The zero that `by_newton` found from `x`, to twice the digits of x. By Taylor's theorem it is
  /// x - g(x) / (g'(x) + g''(t) (zero - x) / 2), for some t between them.
  [[nodiscard]] Interval sharpened(const Interval& x, const SimpleZero<Interval>& zero) const;

  /// Bolzano (1817). f is continuous on the box and has opposite signs at its ends, or the box is
  /// a point at which f is exactly 0.
  [[nodiscard]] std::optional<Solution> root_in(const Interval& box) const;

  /// A point is a minimum if on each side of it, either the domain ends or f is continuous and does
  /// not fall. An end of `domain` stands for that end as it was typed.
  template <AnyInterval I>
  [[nodiscard]] std::optional<Solution> minimum_at(double x, Range domain) const;

  /// Weierstrass. If f has values on a closed part of the box, and is continuous there or jumps
  /// only to take its lower value, then it has a least value in the box. That is a minimum unless
  /// it is at an end of the box. So at each end the domain must have ended, or f must be undefined,
  /// slope down into the box, or be higher than at `inner`, which is a point of the box.
  [[nodiscard]] std::optional<Solution> minimum_in(const Interval& box, const Interval& inner,
                                                   const TypedEnds& domain) const;

  /// Around x. The solution is alone if f is strictly monotone, or for a minimum strictly convex,
  /// as far as the bound reaches.
  [[nodiscard]] Certificate about(const Solution& solution, double x) const;

 private:
  /// At a point, in the precision that the sign of term `order` needs.
  [[nodiscard]] Enclosure at(const Interval& x, std::size_t order) const;
  template <AnyInterval I>
  [[nodiscard]] std::optional<I> slope_over(const I& box) const;

  Enclosures f_;
  std::size_t level_;  ///< g is this derivative of f.
  int most_bits_;
};

}  // namespace nadir
