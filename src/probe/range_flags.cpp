// What the processor's exception flags tell of a black box that runs in this process.
#include <cfenv>

#include "probe/sampling.hpp"

namespace nadir {
namespace {

constexpr int out_of_range = FE_OVERFLOW | FE_UNDERFLOW;

bool raises(int flags, Meter& meter, std::span<const double> x) {
  std::feclearexcept(flags);
  meter.value(x);
  return std::fetestexcept(flags) != 0;
}

}  // namespace

bool leaves_the_range_of_doubles(Meter& meter, std::span<const double> x) {
  return raises(out_of_range, meter, x);
}

bool is_beside_zero(const Run& run, double x) { return std::abs(x) < eps * eps * run.scale_at(x); }

bool is_lost_to_range(Run& run, double x) {
  const int flags = out_of_range | (std::isinf(run.f.value(x)) ? FE_DIVBYZERO : 0);
  return !is_beside_zero(run, x) && raises(flags, run.meter, {&x, 1});
}

}  // namespace nadir
