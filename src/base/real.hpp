// Arithmetic on doubles that stays right at the edges of their range.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

#include "nadir/result.hpp"

namespace nadir {

inline constexpr double eps = std::numeric_limits<double>::epsilon();
inline constexpr double sqrt_eps = 0x1p-26;
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double largest = std::numeric_limits<double>::max();
inline constexpr double smallest_normal = std::numeric_limits<double>::min();
inline constexpr Range whole_line{-infinity, infinity};

/// -1, 0 or 1; 0 for NaN. Signs are compared, never multiplied, because products underflow.
inline int sign_of(double x) { return static_cast<int>(x > 0) - static_cast<int>(x < 0); }
inline bool opposite_signs(double a, double b) { return (a < 0 && b > 0) || (a > 0 && b < 0); }
inline double square(double x) { return x * x; }
inline double halfway(double a, double b) { return 0.5 * a + 0.5 * b; }

/// The point a fraction `t` of the way from `a` to `b`, even when `b - a` overflows.
inline double part_way(double a, double b, double t) {
  return std::isfinite(b - a) ? a + t * (b - a) : (1 - t) * a + t * b;
}

inline double width(Range r) { return r.hi - r.lo; }
inline bool contains(Range r, double x) { return r.lo <= x && x <= r.hi; }
inline bool strictly_inside(Range r, double x) { return r.lo < x && x < r.hi; }
inline bool is_bounded(Range r) { return std::isfinite(r.lo) && std::isfinite(r.hi); }
inline Range spanning(double a, double b) { return {std::min(a, b), std::max(a, b)}; }
inline double farthest_from_zero(Range r) { return std::max(std::abs(r.lo), std::abs(r.hi)); }
inline double nearest_to_zero(Range r) { return std::max({r.lo, -r.hi, 0.0}); }
inline double end_of(Range r, int side) { return side < 0 ? r.lo : r.hi; }

/// The nearest finite point of `r`.
inline double confine(double x, Range r) {
  return std::clamp(x, std::max(r.lo, -largest), std::min(r.hi, largest));
}

/// The position of `x` among all doubles in order, with 0 at 0.
inline std::int64_t ordinal(double x) {
  const auto bits = std::bit_cast<std::int64_t>(std::abs(x));
  return x < 0 ? -bits : bits;
}

inline double from_ordinal(std::int64_t n) {
  return n < 0 ? -std::bit_cast<double>(-n) : std::bit_cast<double>(n);
}

/// The double next to `x` on the given side (-1 or 1).
inline double neighbour(double x, int side) { return from_ordinal(ordinal(x) + side); }
inline bool holds_a_double(Range r) {
  return strictly_inside(r, halfway(r.lo, r.hi)) || ordinal(r.lo) + 1 < ordinal(r.hi);
}
inline double spacing_at(double x) { return std::abs(x) - neighbour(std::abs(x), -1); }

/// Halves the number of doubles in `r`, so that 64 such splits exhaust any range.
inline double ordinal_middle(Range r) {
  const std::int64_t a = ordinal(r.lo);
  const std::int64_t b = ordinal(r.hi);
  return from_ordinal(a / 2 + b / 2 + (a % 2 + b % 2) / 2);
}

/// The double of `r` with the fewest binary digits. Poles, jumps and edges often lie there.
inline double simplest_in(Range r) {
  if (contains(r, 0)) return 0;
  const auto low = static_cast<std::uint64_t>(ordinal(nearest_to_zero(r))) - 1;
  const auto high = static_cast<std::uint64_t>(ordinal(farthest_from_zero(r)));
  const std::uint64_t kept = high & ~(std::bit_floor(low ^ high) - 1);
  return std::copysign(std::bit_cast<double>(kept), r.lo);
}

/// A value with its first and second derivatives.
struct Jet {
  double f;
  double df;
  double d2f;
};

/// Half the width, which cannot overflow.
inline double half_width(Range range) { return 0.5 * range.hi - 0.5 * range.lo; }

/// The spacing of doubles at `x`, taken at 0 to be that of the smallest normal ones.
inline double least_step_at(double x) { return spacing_at(x == 0 ? smallest_normal : x); }

}  // namespace nadir
