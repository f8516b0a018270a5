// Derivatives on doubles that several functions share.
#pragma once

#include <array>
#include <numbers>

#include "base/real.hpp"

namespace nadir {

struct Slopes {
  double first, second;
};

/// Digamma and trigamma: reflection, recurrence up to 16, then the asymptotic series
/// (Abramowitz and Stegun, 6.3.18 and 6.4.12).
inline Slopes log_gamma_slopes(double x) {
  using std::numbers::pi;
  if (x <= 0) {
    const double angle = pi * (x - std::round(x));
    const Slopes mirrored = log_gamma_slopes(1 - x);
    return {mirrored.first - pi / std::tan(angle), square(pi / std::sin(angle)) - mirrored.second};
  }
  Slopes sum{0, 0};
  while (x < 16) {
    sum.first -= 1 / x;
    sum.second += 1 / (x * x);
    x += 1;
  }
  constexpr std::array bernoulli = {1.0 / 6,   -1.0 / 30, 1.0 / 42,
                                    -1.0 / 30, 5.0 / 66,  -691.0 / 2730};
  sum.first += std::log(x) - 0.5 / x;
  sum.second += (1 + 0.5 / x) / x;
  double power = 1;
  double degree = 0;
  for (const double b : bernoulli) {
    power /= x * x;
    degree += 2;
    sum.first -= b * power / degree;
    sum.second += b * power / x;
  }
  return sum;
}

/// The second derivative of digamma, in the same way (6.4.13).
inline double tetragamma(double x) {
  using std::numbers::pi;
  if (x <= 0) {
    const double angle = pi * (x - std::round(x));
    return tetragamma(1 - x) - 2 * pi * square(pi / std::sin(angle)) / std::tan(angle);
  }
  double sum = 0;
  for (; x < 16; x += 1) sum += 2 / (x * x * x);
  const double s = 1 / (x * x);
  return -sum - s * (1 + 1 / x +
                     s * (0.5 + s * (-1.0 / 6 +
                                     s * (1.0 / 6 + s * (-0.3 + s * (5.0 / 6 - s * 691 / 210))))));
}

/// std::lgamma writes a global, so two threads may not call it.
inline double reentrant_lgamma(double x) {
  int sign = 0;
  return lgamma_r(x, &sign);
}

inline Slopes logarithm_slopes(double u, double log_of_base) {
  const double slope = 1 / (u * log_of_base);
  return {slope, -slope / u};
}

inline Slopes arcsine_slopes(double u, double direction) {
  const double slope = direction / std::sqrt((1 - u) * (1 + u));
  return {slope, u * slope * slope * slope};
}

inline Slopes error_function_slopes(double u, double direction) {
  const double slope = direction * 2 * std::numbers::inv_sqrtpi * std::exp(-u * u);
  return {slope, -2 * u * slope};
}

}  // namespace nadir
