// Krawczyk, Computing 4 (1969), with the inflation of Rump, "Solving algebraic problems with high
// accuracy" (1983). The products are taken in doubles, with a bound on their rounding.
#include "verify/zero_box.hpp"

#include "verify/krawczyk.hpp"

namespace nadir {
namespace {

constexpr int most_inflations = 6;

Vector sizes_of(const Box& box) {
  Vector sizes;
  for (const FastInterval side : box) sizes.push_back(farthest_from_zero(side.outward()));
  return sizes;
}

/// K(X) - x for an X at least this wide that holds it in its interior.
std::optional<Box> inflate(const Vector& x, const Box& values, const JacobianOver& jacobian,
                           Vector radii) {
  for (int round = 0; round < most_inflations && all_finite(radii); ++round) {
    const Box box = box_around(x, radii);
    const Box slopes = jacobian(box);
    if (slopes.empty()) break;
    const Krawczyk test(slopes, x.size());
    if (!test.exists()) break;
    const Box offsets = test.offsets(values, radii);
    const Vector reach = sizes_of(offsets);
    if (std::ranges::equal(reach, radii, std::less())) return offsets;
    for (std::size_t i = 0; i < x.size(); ++i)
      radii[i] = std::max({radii[i], 2 * reach[i], least_step_at(x[i])});
  }
  return std::nullopt;
}

}  // namespace

Krawczyk::Krawczyk(const Box& jacobian, std::size_t n) {
  const double rounding = rounding_in_products(n);
  const Matrix middle = Matrix::square(middles(jacobian));
  sizes_ = inverse_ = inverse(middle);
  for (double& entry : sizes_.entries) entry = std::abs(entry) * (1 + rounding);
  contraction_ = sizes_ * Matrix::square(doubts(jacobian, rounding));
  const Matrix near_identity = inverse_ * middle;
  for (std::size_t at = 0; at < n * n; ++at) {
    double& entry = contraction_.entries[at];
    entry += std::abs(near_identity.entries[at] - (at % n == at / n ? 1 : 0));
    entry *= 1 + 2 * rounding;
  }
}

// The spectral radius is under 1 if some positive vector shrinks, and powers find the best.
bool Krawczyk::is_contraction() const {
  constexpr int powers = 4;
  Vector v(contraction_.rows, 1.0);
  for (int k = 0; k < powers && exists(); ++k) {
    const Vector image = contraction_ * v;
    if (std::ranges::equal(image, v, std::less())) return true;
    v = moved(image, 1.0 / 16, v);
  }
  return false;
}

Box Krawczyk::offsets(const Box& values, const Vector& radii) const {
  const Vector step = inverse_ * middles(values);
  const Vector doubt =
      moved(sizes_ * doubts(values, rounding_in_products(radii.size())), 1, contraction_ * radii);
  Box image;
  for (std::size_t i = 0; i < step.size(); ++i) {
    image.push_back(std::isfinite(step[i]) ? FastInterval::widened(-doubt[i], doubt[i]) - step[i]
                                           : FastInterval::whole());
  }
  return image;
}

std::optional<ZeroBox> enclose_zero(const Vector& x, const Box& values,
                                    const JacobianOver& jacobian, std::size_t shown) {
  const std::optional<Box> offsets = inflate(x, values, jacobian, Vector(x.size()));
  if (!offsets) return std::nullopt;
  ZeroBox zero{Box(x.begin(), x.end()), 0, true};
  if (std::ranges::all_of(values, &FastInterval::is_zero)) return zero;
  for (std::size_t i = 0; i < x.size(); ++i) zero.box[i] = zero.box[i] + (*offsets)[i];
  Vector radii = sizes_of(*offsets);
  zero.bound =
      largest_component(Vector(radii.begin(), radii.begin() + static_cast<std::ptrdiff_t>(shown)));
  std::fill_n(radii.begin(), shown, zero.bound);
  zero.is_alone = shown == 0 || inflate(x, values, jacobian, scaled(2, radii)).has_value();
  return zero;
}

double distance_to(const Box& box, std::span<const double> x) {
  double distance = 0;
  for (std::size_t i = 0; i < x.size(); ++i)
    distance = std::max(distance, farthest_from_zero((box[i] - x[i]).outward()));
  return distance;
}

FastInterval as_fast(const Interval& y) { return Quadratic().scaled(y); }

}  // namespace nadir
