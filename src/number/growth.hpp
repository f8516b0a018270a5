// Arithmetic on functions of t, for t from some start to infinity, that keeps how fast they grow.
// The scale of growth is Hardy's (Orders of Infinity, 1910).
#pragma once

#include <map>
#include <span>
#include <vector>

#include "number/ranges.hpp"

namespace nadir {

/// A number from `factor` at each t, times a product of positive functions, the atoms.
struct Growth {
  Interval factor;
  std::map<std::size_t, int> powers = {};  ///< Of each atom. Whole powers cancel exactly.
};

class GrowthScale {
 public:
  /// The least start from which log log t / log t falls.
  static constexpr double least_start = 16;

  explicit GrowthScale(const Interval& start);

  [[nodiscard]] static Growth variable() { return {1.0, {{0, 1}}}; }
  [[nodiscard]] Interval range(const Growth& u) const;

  [[nodiscard]] Growth sum(const Growth& u, const Growth& v) const;
  /// These two need a positive factor.
  Growth power(const Growth& u, const Interval& exponent);
  Growth logarithm(const Growth& u);
  Growth exponential(const Growth& u);
  /// Of a polynomial in t, whose lower terms still tell exp(t^2 + t) from exp(t^2).
  Growth exponential(std::span<const Interval> coefficients);

 private:
  /// The logarithm of an atom, as a sum of multiples of t^n for n > 0, of log t (n = 0) and of
  /// log log t (n = -1). Each multiple may vary with t inside its interval.
  using Exponent = std::map<double, Interval>;

  [[nodiscard]] Exponent exponent_of(const Growth& u) const;
  [[nodiscard]] Interval term_at_start(double n) const;
  Growth new_atom(const Interval& factor, Exponent exponent);

  Interval start_;
  std::vector<Exponent> atoms_;
};

Growth operator*(Growth u, const Growth& v);
Growth reciprocal(Growth u);

}  // namespace nadir
