// The products of matrices are taken in doubles, with a bound on their rounding.
#include "certify/krawczyk.hpp"

#include <cassert>

#include "linear/symmetric.hpp"

namespace nadir {
namespace {

constexpr int most_inflations = 6;

/// A sum of n products in doubles is within n eps of the sum of their sizes (Higham, Accuracy and
/// Stability of Numerical Algorithms, 2002, section 3.5). This covers up to three in a row.
double rounding_in_products(std::size_t n) { return 4 * static_cast<double>(n + 2) * eps; }

/// Bounds the distance of each interval from its centre, plus the rounding of that centre in a
/// product of n terms.
Vector distances(const Box& box, const Vector& centres, std::size_t n) {
  const double rounding = rounding_in_products(n);
  Vector radii;
  for (std::size_t i = 0; i < box.size(); ++i) {
    const double radius = farthest_from_zero((box[i] - centres[i]).outward());
    // An entry that has underflowed was given the least double, to keep its sign.
    const double underflow = box[i].is_zero() ? 0 : 2 * neighbour(0, 1);
    radii.push_back((radius + rounding * std::abs(centres[i])) * (1 + rounding) + underflow);
  }
  return radii;
}

Matrix distances(const Box& matrix, const Matrix& centre) {
  return Matrix::square(distances(matrix, centre.entries, centre.rows));
}

Matrix sizes_in(Matrix a) {
  for (double& entry : a.entries) entry = std::abs(entry) * (1 + rounding_in_products(a.rows));
  return a;
}

Matrix distances_from_identity(Matrix a) {
  for (std::size_t i = 0; i < a.rows; ++i) a(i, i) -= 1;
  return sizes_in(std::move(a));
}

/// Directions in which the matrix curves up, each scaled to a curvature of 1. The first n rows and
/// the rest are brought to one size first, or a small Hessian would be lost beside its constraints.
Matrix rising_axes(Matrix a, std::size_t n) {
  const double size = largest_component(submatrix(a, first_places(n)).entries);
  const double unit = size > 0 ? std::sqrt(size) : 1;
  Vector units = scaled(unit, row_balance(a));
  std::fill_n(units.begin(), n, 1 / unit);
  a.scale_rows(units);
  a.scale_columns(units);
  std::vector<Vector> columns;
  for (const Axis& axis : principal_axes(a)) {
    if (axis.curvature > 0)
      columns.push_back(scaled(1 / std::sqrt(axis.curvature), products(axis.direction, units)));
  }
  return Matrix::of_rows(columns, a.rows).transposed();
}

/// An upper bound on a v, where neither has a negative entry.
Vector product_above(const Matrix& a, const Vector& v) {
  const double underflow = static_cast<double>(v.size()) * neighbour(0, 1);
  Vector image = scaled(1 + rounding_in_products(v.size()), a * v);
  for (double& one : image) one += underflow;
  return image;
}

}  // namespace

Krawczyk::Krawczyk(const Box& jacobian)
    : middle_(Matrix::square(middles(jacobian))),
      inverse_(inverse(middle_)),
      sizes_(sizes_in(inverse_)),
      defect_(distances_from_identity(inverse_ * middle_)) {}

Vector Krawczyk::spread(const Matrix& distances, const Vector& v) const {
  return moved(product_above(defect_, v), 1, product_above(sizes_, product_above(distances, v)));
}

Box Krawczyk::offsets(const Box& values, const Box& jacobian, const Vector& radii) const {
  assert(values.size() == middle_.rows && jacobian.size() == middle_.entries.size());
  const Vector centres = middles(values);
  const Vector step = inverse_ * centres;
  const Vector error = moved(product_above(sizes_, distances(values, centres, radii.size())), 1,
                             spread(distances(jacobian, middle_), radii));
  Box image;
  for (std::size_t i = 0; i < step.size(); ++i) {
    image.push_back(std::isfinite(step[i]) ? FastInterval::widened(-error[i], error[i]) - step[i]
                                           : FastInterval::whole());
  }
  return image;
}

// The spectral radius of |I - C J| is under 1 if some positive vector shrinks. Powers find the
// best.
bool Krawczyk::is_regular(const Box& jacobian) const {
  constexpr int powers = 4;
  const Matrix off_middle = distances(jacobian, middle_);
  Vector v(middle_.rows, 1.0);
  for (int k = 0; k < powers && exists(); ++k) {
    const Vector image = spread(off_middle, v);
    if (std::ranges::equal(image, v, std::less())) return true;
    v = moved(image, 1.0 / 16, v);
  }
  return false;
}

std::optional<EnclosedZero> EnclosedZero::near(const Equations& equations, const Vector& z,
                                               Arithmetic arithmetic) {
  if (z.empty()) return EnclosedZero(z, nullptr, arithmetic);
  const Box values = equations.values(as_box(z), arithmetic);
  if (values.size() != z.size()) return std::nullopt;
  Equations::Slopes slopes =
      arithmetic == Arithmetic::mpfr
          ? equations.slopes_at(z)
          : Equations::Slopes{equations.jacobian(as_box(z), arithmetic), arithmetic};
  if (slopes.jacobian.empty()) return std::nullopt;
  EnclosedZero start(z, std::make_shared<Krawczyk>(slopes.jacobian), slopes.arithmetic);
  start.jacobian = std::move(slopes.jacobian);
  std::optional<EnclosedZero> zero =
      start.test_->exists() ? start.within(equations, values, Vector(z.size())) : std::nullopt;
  if (zero && std::ranges::all_of(values, &FastInterval::is_zero)) {
    zero->box = as_box(z);
    zero->offsets_ = values;
  }
  return zero;
}

std::optional<EnclosedZero> EnclosedZero::within(const Equations& equations,
                                                 const Box& other_values, Vector radii) const {
  EnclosedZero zero(z_, test_, of_slopes_);
  if (z_.empty()) return zero;
  if (other_values.empty()) return std::nullopt;
  zero.values = other_values;
  Vector reach = sizes_of(test_->offsets(other_values, jacobian, radii));
  for (int round = 0; round < most_inflations; ++round) {
    for (std::size_t i = 0; i < z_.size(); ++i)
      radii[i] = std::max({radii[i], 2 * reach[i], least_step_at(z_[i])});
    if (!all_finite(radii)) break;
    zero.jacobian = equations.jacobian(box_around(z_, radii), of_slopes_);
    if (zero.jacobian.empty()) break;
    zero.offsets_ = test_->offsets(other_values, zero.jacobian, radii);
    reach = sizes_of(zero.offsets_);
    if (!std::ranges::equal(reach, radii, std::less())) continue;
    for (std::size_t i = 0; i < z_.size(); ++i) zero.box[i] = zero.offsets_[i] + z_[i];
    return zero;
  }
  return std::nullopt;
}

double EnclosedZero::distance_to(const Vector& x) const {
  Box gaps;
  for (std::size_t i = 0; i < x.size(); ++i)
    gaps.push_back(offsets_[i] + (FastInterval(z_[i]) - x[i]));
  return largest_component(sizes_of(gaps));
}

// Take any T with that many columns. If each row of |I - T' A T| sums to less than 1, then T' A T
// is positive definite, by Gershgorin's discs.
bool curves_up_in(const Box& matrix, std::size_t dimension) {
  const Matrix middle = Matrix::square(middles(matrix));
  Matrix t;
  if (dimension == middle.rows) {
    t = inverse_factor(middle);
  } else {
    t = rising_axes(middle, dimension);
  }
  if (t.columns != dimension || !all_finite(t.entries)) return false;
  const Matrix sizes = sizes_in(t);
  const Vector ones(dimension, 1.0);
  const Vector error = product_above(
      sizes.transposed(), product_above(distances(matrix, middle), product_above(sizes, ones)));
  const Vector defect = product_above(distances_from_identity(t.transposed() * (middle * t)), ones);
  return largest_component(moved(defect, 1, error)) < 1;
}

}  // namespace nadir
