#include "linear/vector.hpp"

#include <numeric>

namespace nadir {

double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double largest_component(const Vector& v) {
  double most = 0;
  for (const double component : v) {
    if (!(std::abs(component) <= most)) most = std::abs(component);
    if (std::isnan(most)) break;
  }
  return most;
}

double length(const Vector& v) {
  const double unit = largest_component(v);
  if (!(unit > 0) || std::isinf(unit)) return unit;
  double sum = 0;
  for (const double component : v) sum += square(component / unit);
  return unit * std::sqrt(sum);
}

Vector moved(const Vector& a, double t, const Vector& b) {
  Vector sum(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) sum[i] = a[i] + t * b[i];
  return sum;
}

Vector scaled(double t, Vector v) {
  for (double& component : v) component *= t;
  return v;
}

Vector products(Vector a, const Vector& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] *= b[i];
  return a;
}

bool all_finite(const Vector& v) { return std::isfinite(largest_component(v)); }

double size_in(const Vector& scales, const Vector& v) {
  Vector shares = v;
  for (std::size_t i = 0; i < v.size(); ++i) shares[i] /= scales[i];
  return largest_component(shares);
}

Vector with_components(Vector v, std::span<const std::size_t> places,
                       std::span<const double> values) {
  for (std::size_t i = 0; i < places.size(); ++i) v[places[i]] = values[i];
  return v;
}

}  // namespace nadir
