#include "interval/taylor.hpp"

#include <algorithm>
#include <optional>

namespace nadir {
namespace {

/// Term k of a product, from the pairs whose first index is at least `from`.
Interval convolution(const Taylor& a, const Taylor& b, std::size_t k, std::size_t from = 0) {
  std::optional<Interval> sum;
  for (std::size_t i = std::max(from, k + 1 - std::min(k + 1, b.size())); i <= k && i < a.size();
       ++i) {
    if (a[i].is_zero() || b[k - i].is_zero()) continue;
    sum = sum ? *sum + a[i] * b[k - i] : a[i] * b[k - i];
  }
  return sum.value_or(Interval());
}

Taylor with_room(std::size_t order, std::size_t size) {
  Taylor series{{}, order};
  series.terms.reserve(std::min(size, order + 1));
  return series;
}

double binomial(std::size_t n, std::size_t k) {
  double result = 1;  // exact for the orders in use
  for (std::size_t i = 1; i <= k; ++i)
    result = result * static_cast<double>(n - k + i) / static_cast<double>(i);
  return result;
}

}  // namespace

Taylor Taylor::variable(const Interval& value, std::size_t order) {
  return order == 0 ? constant(value, 0) : Taylor{{value, 1.0}, order};
}

const Interval& Taylor::operator[](std::size_t k) const {
  static const Interval zero;
  return k < terms.size() ? terms[k] : zero;
}

bool Taylor::is_constant() const {
  return order > 0 && std::all_of(terms.begin() + 1, terms.end(),
                                  [](const Interval& term) { return term.is_zero(); });
}

Taylor operator-(Taylor a) {
  for (Interval& term : a.terms) term = -term;
  return a;
}

Taylor operator+(Taylor a, const Taylor& b) {
  for (std::size_t k = 0; k < b.size(); ++k) {
    if (k < a.size()) {
      a.terms[k] = a[k] + b[k];
    } else {
      a.terms.push_back(b[k]);
    }
  }
  return a;
}

Taylor operator-(const Taylor& a, const Taylor& b) { return -b + a; }

Taylor operator*(const Taylor& a, const Taylor& b) {
  const std::size_t size = std::min(a.size() + b.size() - 1, a.order + 1);
  Taylor product = with_room(a.order, size);
  for (std::size_t k = 0; k < size; ++k) product.terms.push_back(convolution(a, b, k));
  return product;
}

Taylor operator*(const Interval& factor, Taylor a) {
  for (Interval& term : a.terms) term = factor * term;
  return a;
}

Taylor operator/(const Taylor& a, const Taylor& b) {
  const std::size_t size = b.size() == 1 ? a.size() : a.order + 1;
  Taylor quotient = with_room(a.order, size);
  for (std::size_t k = 0; k < size; ++k) {
    quotient.terms.push_back(
        (k == 0 || b.size() == 1 ? a[k] : a[k] - convolution(b, quotient, k, 1)) / b[0]);
  }
  return quotient;
}

Taylor square(const Taylor& a) {
  const std::size_t size = std::min(2 * a.size() - 1, a.order + 1);
  Taylor result = with_room(a.order, size);
  result.terms.push_back(square(a[0]));
  for (std::size_t k = 1; k < size; ++k) {
    const Interval pairs = convolution(a, a, k, k / 2 + 1);
    result.terms.push_back(k % 2 == 0 ? pairs + pairs + square(a[k / 2]) : pairs + pairs);
  }
  return result;
}

Taylor hull(const Taylor& a, const Taylor& b) {
  Taylor result = with_room(a.order, a.order + 1);
  for (std::size_t k = 0; k < std::max(a.size(), b.size()); ++k)
    result.terms.push_back(hull(a[k], b[k]));
  return result;
}

Taylor compose(const Taylor& outer, const Taylor& inner) {
  Taylor result = Taylor::constant(outer[0], inner.order);
  if (inner.size() == 1) return result;
  Taylor change = inner;
  change.terms[0] = 0.0;
  Taylor power = change;
  for (std::size_t k = 1; k < outer.size() && k <= inner.order; ++k) {
    if (k > 1) power = k == 2 ? square(change) : power * change;
    result.terms.resize(std::max(result.size(), power.size()));
    for (std::size_t i = k; i < power.size(); ++i) {
      const Interval term = outer[k] * power[i];
      result.terms[i] = result[i].is_zero() ? term : result[i] + term;
    }
  }
  return result;
}

Taylor derivative(const Taylor& a) {
  Taylor slope = Taylor::constant(a[1], a.order == 0 ? 0 : a.order - 1);
  for (std::size_t k = 2; k < a.size(); ++k) slope.terms.push_back(a[k] * static_cast<double>(k));
  return slope;
}

Taylor integral(const Interval& value, const Taylor& slope, std::size_t order) {
  Taylor result = Taylor::constant(value, order);
  for (std::size_t k = 1; k <= std::min(order, slope.size()); ++k) {
    result.terms.push_back(slope[k - 1] / static_cast<double>(k));
  }
  return result;
}

void tighten(Taylor& box, const Taylor& point, const Interval& offsets, std::size_t order) {
  order = std::min(order, box.size() - 1);
  std::vector<Interval> powers = {1.0, offsets};
  for (std::size_t k = 2; k <= order; ++k) {
    powers.push_back(k % 2 == 0 ? square(powers[k / 2]) : powers[k - 1] * offsets);
  }
  for (std::size_t j = order; j-- > 0;) {
    Interval polynomial = point[j];
    for (std::size_t k = j + 1; k <= order; ++k) {
      const Interval weight = j == 0 ? powers[k] : powers[k - j] * binomial(k, j);
      if (k == j + 1 || k == order)
        box.terms[j] = intersection(box[j], polynomial + box[k] * weight);
      if (k < order) polynomial = polynomial + point[k] * weight;
    }
  }
}

}  // namespace nadir
