#include "number/fast_interval.hpp"

#include <bit>
#include <cstdint>

#include "number/interval.hpp"

namespace nadir {
namespace {

FastInterval computed(double least, double greatest, Ulps error) {
  if (error == Ulps::exact) return {least, greatest};
  return FastInterval::widened(least, greatest, static_cast<double>(error));
}

/// True within `error` of a number whose second half of binary digits are all 0, which a rounded
/// result seldom is.
bool is_short(double x, Ulps error = Ulps::exact) {
  constexpr std::uint64_t second_half = std::uint64_t{1} << std::numeric_limits<double>::digits / 2;
  const auto ulps = static_cast<std::uint64_t>(error);
  return (std::bit_cast<std::uint64_t>(x) + ulps) % second_half <= 2 * ulps;
}

/// The C library does not say whether `value` is exact, so where that is likely MPFR is asked.
template <class Precise>
FastInterval computed_at(double x, double value, Ulps error, Precise precise) {
  if (error == Ulps::exact || !is_short(value, error) || !is_short(x) || !std::isfinite(x + value))
    return computed(value, value, error);
  const WorkingPrecision precision(WorkingPrecision::low);
  return FastInterval(precise(Interval(x)).outward());
}

FastInterval between_computed(const Libm& function, double least_at, double greatest_at) {
  const double least = function.plain(least_at);
  if (least_at != greatest_at) return computed(least, function.plain(greatest_at), function.error);
  return computed_at(least_at, least, function.error,
                     [&](const Interval& x) { return rising(function, x); });
}

/// A fused multiply-add gives the error of a product, unless that underflows.
bool is_product(double p, double q, double product) {
  return std::abs(product) * square(eps) >= smallest_normal && std::fma(p, q, -product) == 0;
}

FastInterval product_of(double p, double q) {
  if (p == 0 || q == 0) return {};
  return is_product(p, q, p * q) ? p * q : FastInterval::widened(p * q, p * q);
}

}  // namespace

FastInterval FastInterval::widened_with_care(DoublePair ends, DoublePair moved) {
  const auto below = [](double end, double lower) {
    return lower < infinity ? lower : end > 0 ? largest / 2 : -infinity;
  };
  return {below(ends[0], moved[0]), -below(-ends[1], -moved[1])};
}

FastInterval product_with_care(FastInterval a, FastInterval b) {
  if (a.is_zero() || b.is_zero()) return {};
  if (a.is_point() && b.is_point()) return product_of(a.lo(), b.lo());
  return hull(hull(product_of(a.lo(), b.lo()), product_of(a.lo(), b.hi())),
              hull(product_of(a.hi(), b.lo()), product_of(a.hi(), b.hi())));
}

FastInterval operator/(FastInterval a, FastInterval b) {
  if (b.is_zero()) return FastInterval::whole();
  if (a.is_zero()) return a;
  if (a.is_point() && b.is_point() && is_product(a.lo() / b.lo(), b.lo(), a.lo()))
    return a.lo() / b.lo();
  if (b.hi() <= 0) return -a / -b;
  if (b.lo() < 0) return FastInterval::whole();
  const double least = b.lo() + 0.0;  // dividing by -0 would turn the sign
  const FastInterval wide = FastInterval::widened(a.lo() / (a.lo() < 0 ? least : b.hi()),
                                                  a.hi() / (a.hi() > 0 ? least : b.hi()));
  return {a.lo() == 0 ? 0 : wide.lo(), a.hi() == 0 ? 0 : wide.hi()};
}

FastInterval rising(const Libm& function, FastInterval a) {
  return between_computed(function, a.lo(), a.hi());
}

FastInterval falling(const Libm& function, FastInterval a) {
  return between_computed(function, a.hi(), a.lo());
}

std::array<FastInterval, 2> sin_cos_at(FastInterval x) {
  const double angle = x.lo();
  if (angle == 0) return {0, 1};
  const double sine = std::sin(angle);
  const double cosine = std::cos(angle);
  return {computed(sine, sine, Ulps::few), computed(cosine, cosine, Ulps::few)};
}

FastInterval power_at(FastInterval base, FastInterval exponent) {
  return computed_at(base.lo(), std::pow(base.lo(), exponent.lo()), Ulps::few,
                     [&](const Interval& x) { return power_at(x, Interval(exponent.lo())); });
}

}  // namespace nadir
