#pragma once

#include <span>
#include <vector>

#include "base/real.hpp"

namespace nadir {

using Vector = std::vector<double>;

double dot(const Vector& a, const Vector& b);
double length(const Vector& v);
double largest_component(const Vector& v);
/// a + t * b.
Vector moved(const Vector& a, double t, const Vector& b);
Vector scaled(double t, Vector v);
/// Component by component.
Vector products(Vector a, const Vector& b);
bool all_finite(const Vector& v);
/// The largest component, each as a share of its scale.
double size_in(const Vector& scales, const Vector& v);
/// With `values` at these places.
Vector with_components(Vector v, std::span<const std::size_t> places,
                       std::span<const double> values);

}  // namespace nadir
