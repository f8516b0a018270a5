// Taylor arithmetic over intervals (Moore, Interval Analysis, 1966, chapter 11).
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "base/fixed_vector.hpp"
#include "number/ranges.hpp"

namespace nadir {

/// The fast interval goes no further than f'', so that its series never allocate.
inline constexpr std::size_t highest_fast_order = 2;

/// Term k encloses the kth derivative over k!, for k up to `order`. Terms that are not stored are
/// exactly zero, so a constant or a polynomial costs little. A series of one term does not move
/// with the variable; one whose other terms are 0 may, as x^3 does at 0.
template <class I>
struct TaylorOf {
  std::conditional_t<std::same_as<I, FastInterval>, FixedVector<I, highest_fast_order + 1>,
                     std::vector<I>>
      terms;
  std::size_t order;

  static TaylorOf constant(const I& value, std::size_t order) { return {{value}, order}; }
  static TaylorOf variable(const I& value, std::size_t order) {
    return order == 0 ? constant(value, 0) : TaylorOf{{value, 1.0}, order};
  }

  const I& operator[](std::size_t k) const {
    static const I zero;
    return k < terms.size() ? terms[k] : zero;
  }
  [[nodiscard]] std::size_t size() const { return terms.size(); }
  [[nodiscard]] bool is_zero() const { return size() == 1 && terms[0].is_zero(); }
  [[nodiscard]] bool is_constant() const {
    return order > 0 && std::all_of(terms.begin() + 1, terms.end(),
                                    [](const I& term) { return term.is_zero(); });
  }
};

using Taylor = TaylorOf<Interval>;

/// Term k of a product, from the pairs whose first index is at least `from`.
template <class I>
I convolution(const TaylorOf<I>& a, const TaylorOf<I>& b, std::size_t k, std::size_t from = 0) {
  std::optional<I> sum;
  for (std::size_t i = std::max(from, k + 1 - std::min(k + 1, b.size())); i <= k && i < a.size();
       ++i) {
    if (a[i].is_zero() || b[k - i].is_zero()) continue;
    sum = sum ? *sum + a[i] * b[k - i] : a[i] * b[k - i];
  }
  return sum.value_or(I());
}

template <class I>
TaylorOf<I> with_room(std::size_t order, std::size_t size) {
  TaylorOf<I> series{{}, order};
  series.terms.reserve(std::min(size, order + 1));
  return series;
}

inline double binomial(std::size_t n, std::size_t k) {
  double result = 1;  // exact for the orders in use
  for (std::size_t i = 1; i <= k; ++i)
    result = result * static_cast<double>(n - k + i) / static_cast<double>(i);
  return result;
}

template <class I>
TaylorOf<I> operator-(TaylorOf<I> a) {
  for (I& term : a.terms) term = -term;
  return a;
}

template <class I>
TaylorOf<I> operator+(TaylorOf<I> a, const TaylorOf<I>& b) {
  for (std::size_t k = 0; k < b.size(); ++k) {
    if (k < a.size()) {
      a.terms[k] = a[k] + b[k];
    } else {
      a.terms.push_back(b[k]);
    }
  }
  return a;
}

template <class I>
TaylorOf<I> operator-(const TaylorOf<I>& a, const TaylorOf<I>& b) {
  return -b + a;
}

template <class I>
TaylorOf<I> operator*(const TaylorOf<I>& a, const TaylorOf<I>& b) {
  if (a.is_zero() || b.is_zero()) return TaylorOf<I>::constant(0.0, a.order);
  const std::size_t size = std::min(a.size() + b.size() - 1, a.order + 1);
  TaylorOf<I> product = with_room<I>(a.order, size);
  for (std::size_t k = 0; k < size; ++k) product.terms.push_back(convolution(a, b, k));
  return product;
}

template <class I>
TaylorOf<I> operator*(const std::type_identity_t<I>& factor, TaylorOf<I> a) {
  if (factor.is_zero()) a.terms.resize(1);
  for (I& term : a.terms) term = factor * term;
  return a;
}

template <class I>
TaylorOf<I> operator/(const TaylorOf<I>& a, const TaylorOf<I>& b) {
  const std::size_t size = b.size() == 1 ? a.size() : a.order + 1;
  TaylorOf<I> quotient = with_room<I>(a.order, size);
  for (std::size_t k = 0; k < size; ++k) {
    quotient.terms.push_back(
        (k == 0 || b.size() == 1 ? a[k] : a[k] - convolution(b, quotient, k, 1)) / b[0]);
  }
  return quotient;
}

template <class I>
TaylorOf<I> square(const TaylorOf<I>& a) {
  const std::size_t size = std::min(2 * a.size() - 1, a.order + 1);
  TaylorOf<I> result = with_room<I>(a.order, size);
  result.terms.push_back(square(a[0]));
  for (std::size_t k = 1; k < size; ++k) {
    const I pairs = convolution(a, a, k, k / 2 + 1);
    result.terms.push_back(k % 2 == 0 ? pairs + pairs + square(a[k / 2]) : pairs + pairs);
  }
  return result;
}

template <class I>
TaylorOf<I> hull(const TaylorOf<I>& a, const TaylorOf<I>& b) {
  TaylorOf<I> result = with_room<I>(a.order, a.order + 1);
  for (std::size_t k = 0; k < std::max(a.size(), b.size()); ++k)
    result.terms.push_back(hull(a[k], b[k]));
  return result;
}

/// g(inner), where `outer` is the series of g about inner's value.
template <class I>
TaylorOf<I> compose(const TaylorOf<I>& outer, const TaylorOf<I>& inner) {
  TaylorOf<I> result = TaylorOf<I>::constant(outer[0], inner.order);
  if (inner.size() == 1) return result;
  // The chain rule, written out for the orders that every check needs.
  if (inner.order == 1 && outer.size() > 1) return {{outer[0], outer[1] * inner[1]}, 1};
  if (inner.order == 2 && outer.size() > 2) {
    const I bend = outer[2] * square(inner[1]);
    return {{outer[0], outer[1] * inner[1], inner.size() > 2 ? outer[1] * inner[2] + bend : bend},
            2};
  }
  TaylorOf<I> change = inner;
  change.terms[0] = 0.0;
  TaylorOf<I> power = change;
  for (std::size_t k = 1; k < outer.size() && k <= inner.order; ++k) {
    if (k > 1) power = k == 2 ? square(change) : power * change;
    result.terms.resize(std::max(result.size(), power.size()));
    for (std::size_t i = k; i < power.size(); ++i) {
      const I term = outer[k] * power[i];
      result.terms[i] = result[i].is_zero() ? term : result[i] + term;
    }
  }
  return result;
}

template <class I>
TaylorOf<I> derivative(const TaylorOf<I>& a) {
  TaylorOf<I> slope = TaylorOf<I>::constant(a[1], a.order == 0 ? 0 : a.order - 1);
  for (std::size_t k = 2; k < a.size(); ++k) slope.terms.push_back(a[k] * static_cast<double>(k));
  return slope;
}

/// The series whose derivative is `slope`.
template <class I>
TaylorOf<I> integral(const I& value, const TaylorOf<I>& slope, std::size_t order) {
  TaylorOf<I> result = TaylorOf<I>::constant(value, order);
  for (std::size_t k = 1; k <= std::min(order, slope.size()); ++k) {
    result.terms.push_back(slope[k - 1] / static_cast<double>(k));
  }
  return result;
}

/// Narrows the terms over a box by Taylor's theorem, given the terms at a point of the box.
/// `offsets` is the box less that point. Terms of `box` up to `order` must be valid.
template <class I>
void tighten(TaylorOf<I>& box, const TaylorOf<I>& point, const I& offsets, std::size_t order) {
  order = std::min(order, box.size() - 1);
  std::vector<I> powers = {1.0, offsets};
  for (std::size_t k = 2; k <= order; ++k) {
    powers.push_back(k % 2 == 0 ? square(powers[k / 2]) : powers[k - 1] * offsets);
  }
  for (std::size_t j = order; j-- > 0;) {
    I polynomial = point[j];
    for (std::size_t k = j + 1; k <= order; ++k) {
      const I weight = j == 0 ? powers[k] : powers[k - j] * binomial(k, j);
      if (k == j + 1 || k == order)
        box.terms[j] = intersection(box[j], polynomial + box[k] * weight);
      if (k < order) polynomial = polynomial + point[k] * weight;
    }
  }
}

}  // namespace nadir
