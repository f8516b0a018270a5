// A number as a middle and a radius (Rump, "Fast and parallel interval arithmetic", 1999). Where
// the radius is tiny, this is tighter than two ends and needs no branch. No result stays exact.
#pragma once

#include "number/fast_interval.hpp"

namespace nadir {

/// After an overflow or a NaN the radius is not finite, and so it stays.
struct Ball {
  double middle = 0, radius = 0;

  /// For a middle that is within `ulps` of a number within `radius` of the truth.
  static Ball rounded(double middle, double radius = 0, double ulps = 0.5) {
    // The factor covers the rounding of a radius that took up to a dozen operations. The last term
    // covers underflow, and keeps the product of two radii clear of it.
    constexpr double growth = 1 + 8 * eps;
    constexpr double least = 1e-150;
    return {middle, (radius + ulps * eps * std::abs(middle)) * growth + least};
  }
  static Ball around(FastInterval u) {
    const double middle = u.nearest();
    return u.is_point() ? Ball{middle}
                        : rounded(middle, std::max(u.hi() - middle, middle - u.lo()), 0);
  }

  [[nodiscard]] FastInterval ends() const {
    return radius == 0 && std::isfinite(middle)
               ? middle
               : FastInterval::widened(middle - radius, middle + radius);
  }
};

inline Ball operator-(Ball a) { return {-a.middle, a.radius}; }
inline Ball operator+(Ball a, Ball b) {
  return Ball::rounded(a.middle + b.middle, a.radius + b.radius);
}
/// The product of the middles is rounded by at most `ulps`.
inline Ball product(Ball a, Ball b, double ulps) {
  return Ball::rounded(a.middle * b.middle,
                       std::abs(a.middle) * b.radius + a.radius * (std::abs(b.middle) + b.radius),
                       ulps);
}
inline Ball operator*(Ball a, Ball b) { return product(a, b, 0.5); }
/// 1/s - 1/m is (m - s)/(s m). If `a` may be 0, the radius is not finite.
inline Ball inverse(Ball a) {
  const double size = std::abs(a.middle);
  return Ball::rounded(1 / a.middle, a.radius / (size - std::min(a.radius, size)) / size);
}
inline Ball twice(Ball a) { return {2 * a.middle, 2 * a.radius}; }

}  // namespace nadir
