// Taylor arithmetic over intervals (Moore, Interval Analysis, 1966, chapter 11).
#pragma once

#include <vector>

#include "interval/interval.hpp"

namespace nadir {

/// Term k encloses the kth derivative over k!, for k up to `order`. Terms that are not stored are
/// exactly zero, so a constant or a polynomial costs little.
struct Taylor {
  std::vector<Interval> terms;
  std::size_t order;

  static Taylor constant(const Interval& value, std::size_t order) { return {{value}, order}; }
  static Taylor variable(const Interval& value, std::size_t order);

  const Interval& operator[](std::size_t k) const;
  [[nodiscard]] std::size_t size() const { return terms.size(); }
  [[nodiscard]] bool is_constant() const;
};

Taylor operator-(Taylor a);
Taylor operator+(Taylor a, const Taylor& b);
Taylor operator-(const Taylor& a, const Taylor& b);
Taylor operator*(const Taylor& a, const Taylor& b);
Taylor operator*(const Interval& factor, Taylor a);
Taylor operator/(const Taylor& a, const Taylor& b);
Taylor square(const Taylor& a);
Taylor hull(const Taylor& a, const Taylor& b);

/// g(inner), where `outer` is the series of g about inner's value.
Taylor compose(const Taylor& outer, const Taylor& inner);
Taylor derivative(const Taylor& a);
/// The series whose derivative is `slope`.
Taylor integral(const Interval& value, const Taylor& slope, std::size_t order);

/// Narrows the terms over a box by Taylor's theorem, given the terms at a point of the box.
/// `offsets` is the box less that point. Terms of `box` up to `order` must be valid.
void tighten(Taylor& box, const Taylor& point, const Interval& offsets, std::size_t order);

}  // namespace nadir
