#pragma once

#include <cstdint>

namespace nadir {

/// Numbers that look random, and are the same on every run and every system. This is SplitMix64,
/// of Steele, Lea and Flood (2014).
class Chance {
 public:
  explicit Chance(std::uint64_t seed) : state_(seed) {}

  double between(double lo, double hi) {
    std::uint64_t bits = state_ += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    const double share = static_cast<double>((bits ^ (bits >> 31U)) >> 11U) * 0x1p-53;
    return (1 - share) * lo + share * hi;
  }

 private:
  std::uint64_t state_;
};

}  // namespace nadir
