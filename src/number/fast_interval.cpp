#include "number/fast_interval.hpp"

namespace nadir {
namespace {

FastInterval computed(double least, double greatest, Ulps error) {
  if (error == Ulps::exact) return {least, greatest};
  return FastInterval::widened(least, greatest, static_cast<double>(error));
}

FastInterval between_computed(const Libm& function, double least_at, double greatest_at) {
  const double least = function.plain(least_at);
  return computed(least, least_at == greatest_at ? least : function.plain(greatest_at),
                  function.error);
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
  const auto corner = [](double p, double q) {
    return p == 0 || q == 0 ? FastInterval() : FastInterval::widened(p * q, p * q);
  };
  return hull(hull(corner(a.lo(), b.lo()), corner(a.lo(), b.hi())),
              hull(corner(a.hi(), b.lo()), corner(a.hi(), b.hi())));
}

FastInterval operator/(FastInterval a, FastInterval b) {
  if (b.is_zero()) return FastInterval::whole();
  if (a.is_zero()) return a;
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
  const double sine = std::sin(angle);
  const double cosine = std::cos(angle);
  return {computed(sine, sine, Ulps::few), computed(cosine, cosine, Ulps::few)};
}

FastInterval power_at(FastInterval base, FastInterval exponent) {
  const double value = std::pow(base.lo(), exponent.lo());
  return computed(value, value, Ulps::few);
}

}  // namespace nadir
